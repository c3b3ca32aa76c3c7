// The elements of a fault tree's file.
export const tag = (name: string, ...inside: (string | number)[]) =>
  `<${name}>${inside.map((own) => (typeof own === 'number' ? `<float value="${own}"/>` : own)).join('')}</${name}>`;
export const model = (...lines: string[]) => `<opsa-mef>\n${lines.join('\n')}\n</opsa-mef>`;
export const gate = (name: string, formula: string) => `<define-gate name="${name}">${formula}</define-gate>`;
export const event = (name: string, expression: string | number = '') =>
  tag('define-basic-event', expression).replace('>', ` name="${name}">`);
export const use = (name: string) => `<basic-event name="${name}"/>`;
