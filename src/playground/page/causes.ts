// What makes the top event of a fault tree likely.
import type { Answer } from '../protocol.js';
import { byId, counted, element, grouped } from './dom.js';
import { doubleNodes, type Nodes } from './numbers.js';

const MOST_EVENTS = 100;
const MEASURES = [
  ['criticality', 'Criticality', 'The share of the risk that would go if the event never occurred'],
  ['birnbaum', 'Birnbaum', 'How fast the risk grows with the probability of the event'],
  ['diagnosis', 'Diagnosis', 'The probability of the event, given the top event'],
  ['achievement', 'Achievement', 'The factor on the risk once the event has occurred'],
  ['reduction', 'Reduction', 'The divisor of the risk if the event never occurred'],
] as const;

export function showImportance({ events }: Answer<'importance'>): void {
  const headings = MEASURES.map(([, title, meaning]) => Object.assign(element('th', '', title), { title: meaning }));
  const rows = events
    .slice(0, MOST_EVENTS)
    .map((own) => [[own.name ?? `${own.variable}`], ...MEASURES.map(([key]) => doubleNodes(own[key]))]);
  const title =
    events.length > MOST_EVENTS
      ? `The ${MOST_EVENTS} most critical of ${counted(events.length, 'event')}`
      : 'Importance, the most critical first';
  showTable('importance', title, [element('th', '', 'Event'), ...headings], rows);
}

export function showCutSets({ count, sets }: Answer<'cutSets'>, nameOf: (variable: number) => string): void {
  const all = counted(count, 'minimal cut set');
  const rows = sets.map(({ variables, probability = NaN }) => [
    variables.length === 0
      ? ['No failure is needed']
      : variables.map((variable) => element('bdi', 'chip', nameOf(variable))),
    doubleNodes(probability),
  ]);
  const title = count > sets.length ? `The likeliest ${grouped(sets.length)} of ${all}` : `${all}, the likeliest first`;
  showTable('cutSets', title, [element('th', '', 'Events that fail together'), element('th', '', 'Probability')], rows);
}

function showTable(id: string, title: string, headings: readonly HTMLElement[], rows: readonly Nodes[][]): void {
  const body = element(
    'tbody',
    '',
    ...rows.map((cells) => element('tr', '', ...cells.map((cell) => element('td', '', ...cell)))),
  );
  const table = element(
    'div',
    'scroller',
    element('table', '', element('thead', '', element('tr', '', ...headings)), body),
  );
  table.tabIndex = 0;
  byId(id).replaceChildren(element('h3', '', title), table);
}
