import type { Budget, Steps } from '../../base/budget.js';
import { InputError, quote } from '../../base/errors.js';
import { IntList } from '../../base/int-list.js';
import { AND, LITERAL, OR } from '../../circuit/graph.js';
import type { RawGraph } from '../../circuit/smooth.js';
import { MAX_INPUT_BYTES, MAX_VARIABLES } from '../../formula/bounds.js';
import { Transcoder } from '../text/encodings.js';
import { D4Nodes } from './d4-nodes.js';
import { RawGraphBuilder } from './raw-graph-builder.js';
import { Fingerprint } from './sidecar.js';

export interface NnfFile {
  readonly raw: RawGraph;
  /** From c2d's header; d4's format does not say. */
  readonly variables: number | undefined;
  readonly fingerprint: string;
}

const [LF, CR, CTRL_Z, SPACE, MINUS, ZERO] = [10, 13, 26, 32, 45, 48];
const LARGEST_NUMBER = 2 ** 31 - 1;

/** Reads a circuit in c2d's or d4's format from a stream of bytes. Each line is a word, or none, and then numbers. */
export class NnfReader {
  private readonly transcoder: Transcoder;
  private readonly fingerprint = new Fingerprint();
  private readonly builder: RawGraphBuilder;
  private header: { nodes: number; variables: number; line: number } | undefined;
  private d4: D4Nodes | undefined;
  private bytes = 0;
  private line = 1;
  private previous = 0;
  private word = '';
  private readonly numbers = new IntList();
  private value = -1;
  private negative = false;

  constructor(
    private readonly file: string | undefined,
    private readonly budget: Budget,
  ) {
    this.transcoder = new Transcoder(file);
    this.builder = new RawGraphBuilder(file);
  }

  *push(chunk: Uint8Array): Steps {
    if ((this.bytes += chunk.length) > MAX_INPUT_BYTES) this.refuse(`past the limit of ${MAX_INPUT_BYTES} bytes`);
    this.scan(this.transcoder.push(chunk));
    if (this.budget.spend(4 * chunk.length)) yield;
  }

  *end(): Steps<NnfFile> {
    this.scan(this.transcoder.push(new Uint8Array(0), true));
    this.scan(Uint8Array.of(LF));
    const { header, builder, file } = this;
    if (this.d4 !== undefined) yield* this.d4.build(builder, this.budget);
    // That is how dsharp writes a formula without clauses.
    if (builder.size === 0 && header?.nodes === 0) builder.add(AND, 0, [], header.line);
    if (builder.size === 0) throw new InputError('the circuit has no nodes', { file });
    // Published files understate their nodes, which does no harm. But with too few, the last one is not the root.
    if (header !== undefined && header.nodes > builder.size) {
      const message = `the header declares ${header.nodes} nodes, but the file has ${builder.size}; it may be cut off`;
      throw new InputError(message, { file, line: header.line });
    }
    return { raw: builder.finish(), variables: header?.variables, fingerprint: this.fingerprint.toString() };
  }

  private refuse(message: string): never {
    throw new InputError(message, { file: this.file, line: this.line });
  }

  private scan(chunk: Uint8Array): void {
    this.fingerprint.add(chunk);
    for (let i = 0; i < chunk.length; i++) {
      const byte = chunk[i];
      if (byte === LF || byte === CR) this.endLine(byte === CR || this.previous !== CR);
      else if (this.word === 'c') continue;
      else if (byte >= ZERO && byte <= ZERO + 9) this.value = 10 * Math.max(this.value, 0) + byte - ZERO;
      else if (byte === SPACE || byte === 9 || byte === CTRL_Z) this.endNumber();
      else if (byte === MINUS && this.value < 0 && !this.negative) this.negative = true;
      else if (this.numbers.size === 0 && this.value < 0 && this.word.length < 20)
        this.word += String.fromCharCode(byte);
      else this.refuse(`${quote(String.fromCharCode(byte))} is not part of a number`);
      this.previous = byte;
    }
  }

  private endNumber(): void {
    if (this.value > LARGEST_NUMBER) this.refuse('a number on this line is too large');
    if (this.value >= 0) this.numbers.push(this.negative ? -this.value : this.value);
    else if (this.negative) this.refuse('a minus sign without a number');
    this.value = -1;
    this.negative = false;
  }

  private endLine(counts: boolean): void {
    this.endNumber();
    const { word, numbers } = this;
    if (word === 'nnf') this.readHeader(numbers.view());
    else if (word !== 'c' && (word !== '' || numbers.size > 0)) {
      if (this.header !== undefined) this.readC2dNode(word, numbers.view());
      else (this.d4 ??= new D4Nodes(this.file)).read(word, numbers.view(), this.line);
    }
    this.word = '';
    numbers.size = 0;
    if (counts) this.line++;
  }

  /** The number of edges is not checked, since some compilers get it wrong. */
  private readHeader(numbers: Int32Array): void {
    const [nodes, , variables] = numbers;
    if (this.header !== undefined || this.d4 !== undefined) this.refuse('the "nnf" header must come first, and once');
    if (numbers.length !== 3 || variables < 0) this.refuse('expected "nnf NODES EDGES VARIABLES"');
    if (variables > MAX_VARIABLES) this.refuse(`${variables} variables are past the limit of ${MAX_VARIABLES}`);
    this.header = { nodes, variables, line: this.line };
  }

  private readC2dNode(word: string, numbers: Int32Array): void {
    const { builder, line } = this;
    if (word === 'L') {
      if (numbers.length !== 1 || numbers[0] === 0) this.refuse('expected "L LITERAL"');
      return void builder.add(LITERAL, numbers[0], [], line);
    }
    if (word !== 'A' && word !== 'O')
      this.refuse(`expected a node that starts with L, A or O, but found ${quote(word)}`);
    const first = word === 'A' ? 1 : 2;
    if (numbers[first - 1] !== numbers.length - first) this.refuse('the number of children is not the one stated');
    for (let i = first; i < numbers.length; i++) {
      if (numbers[i] >= 0 && numbers[i] < builder.size) continue;
      this.refuse(`child ${numbers[i]} is missing or makes a cycle: children must come before their parent`);
    }
    builder.add(word === 'A' ? AND : OR, 0, numbers.subarray(first), line);
  }
}
