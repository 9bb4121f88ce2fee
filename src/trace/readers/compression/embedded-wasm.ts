import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compile, instantiate } from '../../../support/wasm.js';

export interface WasmExports {
  memory: { buffer: ArrayBuffer };
}

/** WebAssembly never gives memory back, so an instance that grew past this is not used again. */
const MAX_IDLE_BYTES = 2 ** 25;

/**
 * A C library that a package carries as WebAssembly in base64. Its own functions are called, because the packages'
 * wrappers miss errors, stop after one stream or allow only one at a time. That is why their versions are pinned.
 */
export class EmbeddedWasm<Exports extends WasmExports> {
  private module: object | undefined;
  private idle: Exports | undefined;

  constructor(
    private readonly packageName: string,
    private readonly imports: object = {},
  ) {}

  /** An instance that nothing else uses. */
  take(): Exports {
    this.module ??= this.compile();
    const exports = this.idle ?? instantiate<Exports>(this.module, this.imports);
    this.idle = undefined;
    return exports;
  }

  /** Call it once all that was allocated in the instance is freed. */
  giveBack(exports: Exports): void {
    if (exports.memory.buffer.byteLength <= MAX_IDLE_BYTES) this.idle = exports;
  }

  private compile(): object {
    const script = readFileSync(createRequire(import.meta.url).resolve(this.packageName), 'latin1');
    const base64 = /AGFzbQ[\w+/]+=*/.exec(script)?.[0];
    if (!base64) throw new Error(`the package ${this.packageName} holds no WebAssembly`);
    return compile(Buffer.from(base64, 'base64'));
  }
}
