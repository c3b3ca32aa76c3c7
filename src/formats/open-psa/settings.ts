import type { Budget, Steps } from '../../base/budget.js';
import { InputError, quote, type Warn } from '../../base/errors.js';
import type { Rational } from '../../numbers/rational.js';
import { toRational, type Weight } from '../../numbers/weight.js';
import type { Definition, Definitions } from './definitions.js';

const PLACE = { file: '--set' };

export type GivenSettings = string | Readonly<Record<string, Weight | boolean>>;

export function* parseSettings(given: GivenSettings, budget: Budget): Steps<Map<string, Rational>> {
  if (typeof given !== 'string' && Object.prototype.toString.call(given) !== '[object Object]')
    throw new InputError('set must be an object such as { Power: 1 }');
  // A name may hold any mark, so only a comma after a value separates.
  const entries = typeof given === 'string' ? given.split(/(?<==[^,=]*),/).map(entryOf) : Object.entries(given);
  const settings = new Map<string, Rational>();
  for (const [name, value] of entries)
    settings.set(
      name,
      yield* toRational(typeof value === 'boolean' ? Number(value) : value, `the value of ${quote(name)}`, budget),
    );
  return settings;
}

function entryOf(item: string): [name: string, value: string | boolean] {
  const [name, value] = [
    item.slice(0, Math.max(0, item.lastIndexOf('='))).trim(),
    item.slice(item.lastIndexOf('=') + 1).trim(),
  ];
  if (name === '' || value === '') throw new InputError(`--set takes NAME=VALUE, not ${quote(item.trim())}`);
  return [name, /^(true|false)$/i.test(value) ? /^t/i.test(value) : value];
}

/** The values that the user gives in place of the model's own. */
export class Settings {
  /** By definition, or by name for an event that has none. */
  private readonly values = new Map<Definition | string, { readonly name: string; readonly value: Rational }>();
  private readonly used = new Set<unknown>();

  constructor(given: ReadonlyMap<string, Rational>, definitions: Definitions) {
    for (const [spelled, value] of given) {
      const [prefix = '', kind] = /^(event|parameter):/.exec(spelled) ?? [];
      const name = spelled.slice(prefix.length);
      const event = kind === 'parameter' ? undefined : definitions.find(name, '');
      const parameter = kind === 'event' ? undefined : definitions.find(name, '', true);
      if (event && parameter)
        refuse(`${quote(spelled)} is an event and a parameter; put "event:" or "parameter:" before it`);
      if (event?.element.name === 'define-gate')
        refuse(`${quote(spelled)} is a gate, and only events and parameters have values`);
      if (event?.group)
        refuse(`${quote(spelled)} is in a common-cause group; its failure alone is ${quote(`[${event.name}]`)}`);
      if (event?.element.name === 'define-house-event' && (value.denominator !== 1n || value.numerator >> 1n !== 0n))
        refuse(`${quote(spelled)} is a house event, so its value is true or false`);
      if (!parameter && (value.numerator < 0n || value.numerator > value.denominator))
        refuse(`${quote(spelled)} is no parameter, so its value lies in [0, 1]`);
      this.values.set(event ?? parameter ?? spelled, { name: spelled, value });
    }
  }

  valueOf(definition: Definition): Rational | undefined {
    const isEvent = definition.element.name === 'define-basic-event';
    const setting = this.values.get(definition) ?? (isEvent ? this.values.get(definition.name) : undefined);
    this.used.add(setting);
    return setting?.value;
  }

  /** Call when the model has been read. */
  checkUse(warn: Warn): void {
    for (const [key, setting] of this.values) {
      if (this.used.has(setting)) continue;
      if (typeof key === 'string') refuse(`no event or parameter is named ${quote(key)}`);
      warn(`${quote(setting.name)} has no effect, since nothing that is asked for depends on it`, PLACE);
    }
  }
}

function refuse(message: string): never {
  throw new InputError(message, PLACE);
}
