import { InputError, type Place } from '../../base/errors.js';
import { IntList } from '../../base/int-list.js';

/** The variables that the lines of one kind list. Such lines may precede the header, so their range is checked at the end. */
export class VariableLines {
  private readonly listed = new IntList();
  private firstLine: number | undefined;
  private largest: { readonly variable: number; readonly line?: number } = { variable: 0 };

  constructor(
    /** What the lines make of a variable, and what they are called. */
    private readonly role: string,
    private readonly subject: string,
  ) {}

  add(variables: readonly number[], place: Place): void {
    this.firstLine ??= place.line;
    for (const variable of variables) {
      if (variable < 0)
        throw new InputError(`${this.subject} lists variables, but ${variable} is a negative literal`, place);
      if (variable > this.largest.variable) this.largest = { variable, line: place.line };
      this.listed.push(variable);
    }
  }

  /** Gives nothing if there was no such line. */
  end(declared: number, file: string | undefined): { variables: Int32Array; line: number } | undefined {
    const { variable, line } = this.largest;
    if (variable > declared)
      throw new InputError(`variable ${variable} is ${this.role}, but the header declares ${declared}`, { file, line });
    return this.firstLine === undefined ? undefined : { variables: this.listed.view(), line: this.firstLine };
  }
}
