// What the search calls to split a component. The formulas of several searches may lie in the memory at once.
export { newIntegers } from '../arrays';
export { reset } from '../memory';
export { takeWork } from '../work';
export { newFormula } from './formula';
export { split } from './split';
