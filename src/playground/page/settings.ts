import { SETTING_NAMES, type Settings } from '../protocol.js';
import { byId } from './dom.js';

/** The fields have the settings' names as their ids. */
export function wireSettings(onChange: (settings: Settings) => void): void {
  byId('settings').addEventListener('input', () => {
    const filled = SETTING_NAMES.map((name) => [name, valueOf(byId(name))]).filter(([, value]) => value !== '');
    onChange(Object.fromEntries(filled) as Settings);
  });
}

export function showSettings(settings: Settings): void {
  for (const name of SETTING_NAMES) {
    const [field, value = ''] = [byId<HTMLInputElement>(name), settings[name]];
    if (valueOf(field) === value) continue;
    if (field.type === 'checkbox') field.checked = value !== '';
    else field.value = value;
    if (value !== '') byId<HTMLDetailsElement>('settings').open = true;
  }
}

function valueOf({ type, checked, value }: HTMLInputElement): string {
  return type !== 'checkbox' ? value.trim() : checked ? 'true' : '';
}
