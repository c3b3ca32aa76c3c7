import type { Models } from '../protocol.js';
import { button, byId, element, grouped } from './dom.js';
import { figureNodes } from './numbers.js';
import type { Words } from './words.js';

/** Of one model. The others come when they are asked for. */
const FIRST_NAMES = 60;

/** Each model as its true variables. One that the list of variables leaves out has no name. */
export function showModels(
  title: string,
  { models, seed }: Models,
  names: ReadonlyMap<number, string>,
  words: Words,
): void {
  const heading = element(
    'h3',
    '',
    models.length === 0 ? words.none : seed === undefined ? title : `${title}, with the seed ${seed}`,
  );
  const items = models.map(({ literals, weight }) => {
    const item = itemFor(
      literals.flatMap((literal) => names.get(literal) ?? []),
      words,
    );
    if (weight !== undefined) item.append(element('span', 'weight', `${words.weight} `, ...figureNodes(weight)));
    return item;
  });
  byId('models').replaceChildren(heading, element('ol', '', ...items));
}

function itemFor(names: readonly string[], { values }: Words): HTMLElement {
  const item = element('li', '', ...names.slice(0, FIRST_NAMES).map((name) => element('bdi', 'chip', name)));
  const more = button(`and ${grouped(names.length - FIRST_NAMES)} more`, 'chip', () => {
    const rest = element('span', 'rest', names.slice(FIRST_NAMES).join(', '));
    rest.tabIndex = -1;
    more.replaceWith(rest);
    rest.focus();
  });
  if (names.length > FIRST_NAMES) item.append(more);
  if (names.length === 0) item.append(`Everything is ${values[1]}.`);
  return item;
}
