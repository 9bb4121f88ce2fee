import type { Parameter, ParameterValues } from '../support/specs.js';
import type { Costs } from './analysis.js';
import type { Copies } from './copies.js';
import type { Traffic } from './traffic.js';

/** What a protocol works on. Sites are numbered from 0, and files are dense ids. */
export interface Cluster {
  readonly sites: number;
  /** Every id is below this. */
  readonly files: number;
  readonly traffic: Traffic;
  /** The up-to-date copies at sites other than each file's primary. */
  readonly copies: Copies;
}

/** A protocol at work. Each call is one whole-file operation requested from `site`. */
export interface FileSystem {
  read(file: number, site: number, primary: number): void;
  write(file: number, site: number, primary: number): void;
  /** A file appears, or is created anew. It has no secondary copies unless this gives it some. */
  begin?(file: number, primary: number): void;
}

/** What the paper's analysis expects of one operation. */
export interface Analytic {
  transfers: number;
  messages: number;
  /** The file's up-to-date secondary copies. */
  replicas: number;
}

/** A way to keep files in a network. */
export interface Protocol {
  readonly name: string;
  readonly description: string;
  readonly source: string;
  readonly parameters?: Readonly<Record<string, Parameter>>;
  /** The parameters with those filled in that depend on the number of sites. It throws if they do not suit it. */
  settle?(parameters: ParameterValues, sites: number): ParameterValues;
  create(cluster: Cluster, parameters: ParameterValues): FileSystem;
  /** Left out where the paper has no analysis. */
  analytic?(costs: Costs): Analytic;
}
