// Apart from thread.ts, because the library's declarations reach it and must not need Node's types.

/** An exported function, named so that another thread can load it. The bundler finds `module` by its path in quotes. */
export interface ThreadCall {
  module: string;
  name: string;
  task: unknown;
}
