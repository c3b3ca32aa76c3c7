import { quote } from '../../base/errors.js';

const MOST_LISTED = 5;

/** Names for a message that asks the user to choose. */
export function someOf(names: readonly string[]): string {
  return `${names.slice(0, MOST_LISTED).map(quote).join(', ')}${names.length > MOST_LISTED ? ', ...' : ''}`;
}
