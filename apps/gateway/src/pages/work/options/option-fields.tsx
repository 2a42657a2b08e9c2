import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { OPTION_SPECS, type OptionKey, type OptionSpec, type OptionTexts } from '#libs/problems';
import type { Fields } from '../../../http/form.js';
import { PageContext } from '../../../ui/page-state.js';

/** An empty field inherits, so the empty value needs another spelling. */
const OFF = 'off';

const shown = (value: string): string => (value === '' ? 'none' : value);

/** The overrides in a form of option fields. */
export function postedOptions(fields: Fields): OptionTexts {
  const overrides: OptionTexts = {};
  for (const [key, spec] of Object.entries(OPTION_SPECS) as [OptionKey, OptionSpec][]) {
    const value = fields[key]?.trim();
    if (value) overrides[key] = value === OFF && 'values' in spec ? '' : value;
  }
  return overrides;
}

function rangeOf(spec: OptionSpec): string {
  if (spec.kind !== 'amount') return '';
  return spec.most > 1e9
    ? `${spec.least} or more. `
    : `${spec.least} to ${spec.most}${spec.unit && ` ${spec.unit}`}. `;
}

interface OptionProps {
  name: OptionKey;
  /** What applies where the field is left empty. */
  inherited: OptionTexts;
  own: OptionTexts;
}

export function OptionRow({ name, inherited, own }: OptionProps): JSX.Element {
  const spec: OptionSpec = OPTION_SPECS[name];
  const refused = useContext(PageContext).notice?.form?.fields;
  const value = refused?.[name] ?? (own[name] === '' && 'values' in spec ? OFF : (own[name] ?? ''));
  const fallback = shown(inherited[name] ?? spec.default);
  const id = `option-${name}`;
  const choices = 'values' in spec && [...new Set([...spec.values, own[name] ?? spec.default])];
  return (
    <li>
      <div class="epm-row-text">
        <label for={id}>
          <code>{name}</code> {spec.about}
        </label>
        <div class="text-secondary small" id={`${id}-hint`}>
          {rangeOf(spec)}Default: {shown(spec.default)}.{' '}
          {inherited[name] !== undefined && <strong>Inherited: {fallback}.</strong>}
        </div>
      </div>
      {choices ? (
        <select class="form-select epm-option" id={id} name={name} aria-describedby={`${id}-hint`}>
          <option value="">Unchanged ({fallback})</option>
          {choices.map((choice) => (
            <option value={choice || OFF} selected={value === (choice || OFF)}>
              {shown(choice)}
            </option>
          ))}
        </select>
      ) : (
        <input
          type="text"
          class="form-control epm-option"
          id={id}
          name={name}
          value={value}
          placeholder={fallback}
          aria-describedby={`${id}-hint`}
        />
      )}
    </li>
  );
}
