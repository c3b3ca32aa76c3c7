import { InputError, quote, type Place } from '../../base/errors.js';

const MOST_LISTED = 5;

/** Names for a message that asks the user to choose. */
export function someOf(names: readonly string[]): string {
  return `${names.slice(0, MOST_LISTED).map(quote).join(', ')}${names.length > MOST_LISTED ? ', ...' : ''}`;
}

/** For an input that has several outputs or top events, or none by the name that was given. */
export function askForTop(cause: string, names: readonly string[], place: Place): InputError {
  const more = names.length > MOST_LISTED ? ' (--list-tops prints them all)' : '';
  return new InputError(`${cause}; choose one of ${someOf(names)} with --top${more}`, place, names);
}
