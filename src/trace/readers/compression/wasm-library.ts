import { readFileSync } from 'node:fs';
import { packagePath } from '../../../support/package-files.js';
import { compile, instantiate } from '../../../support/wasm.js';

export interface WasmExports {
  memory: { buffer: ArrayBuffer };
}

/** WebAssembly never gives memory back, so an instance that grew past this is not used again. */
const MAX_IDLE_BYTES = 2 ** 25;

/** A C library in `vendor/`. Each stream has an instance to itself, and the last to end leaves it for the next. */
export class WasmLibrary<Exports extends WasmExports> {
  private module: object | undefined;
  private idle: Exports | undefined;

  constructor(
    private readonly path: string,
    private readonly imports: object = {},
  ) {}

  /** An instance that nothing else uses. */
  take(): Exports {
    this.module ??= compile(readFileSync(packagePath(this.path)));
    const exports = this.idle ?? instantiate<Exports>(this.module, this.imports);
    this.idle = undefined;
    return exports;
  }

  /** Call it once all that was allocated in the instance is freed. */
  giveBack(exports: Exports): void {
    if (exports.memory.buffer.byteLength <= MAX_IDLE_BYTES) this.idle = exports;
  }
}
