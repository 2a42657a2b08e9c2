import { type ComponentChildren, createContext, type InputHTMLAttributes, type JSX } from 'preact';
import { useContext } from 'preact/hooks';
import type { Profile } from '#libs/store';
import type { Fields } from '../http/form.js';
import { identityOf } from '../session/client.js';
import { PageContext } from './page-state.js';

const ActionContext = createContext('');

interface FormProps {
  action: string;
  /** Sent unseen. */
  values?: Fields;
  /** Works from any tab, and so carries the browser's key in place of the tab's $ID. */
  anyTab?: boolean;
  /** Asked before it is sent. */
  confirm?: string;
  /** For buttons that stand outside it. */
  id?: string;
  class?: string;
  children: ComponentChildren;
}

export function Form({
  action,
  values,
  anyTab,
  confirm,
  id,
  class: classes,
  children,
}: FormProps): JSX.Element {
  const { sequenceId, visit } = useContext(PageContext);
  const hidden = {
    ...values,
    $AS: visit && identityOf(visit),
    ...(anyTab ? { $CONTINUE: visit?.formKey } : { $ID: sequenceId }),
  };
  return (
    <form method="post" action={action} id={id} class={classes} data-confirm={confirm}>
      {Object.entries(hidden).map(
        ([name, value]) => value !== undefined && <input type="hidden" name={name} value={value} />,
      )}
      <ActionContext.Provider value={action}>{children}</ActionContext.Provider>
    </form>
  );
}

/** What was typed into the form that posts to `action`, where that has just been refused. */
export function useRefused(action: string): Fields | undefined {
  const refused = useContext(PageContext).notice?.form;
  return refused?.action === action ? refused.fields : undefined;
}

type FieldProps = {
  label: string;
  name: string;
  value?: string;
  hint?: string;
  button?: string;
  /** The ID of a datalist of suggestions. */
  list?: string;
  type?: 'text' | 'datetime-local';
  step?: number;
} & Pick<
  InputHTMLAttributes,
  'autocomplete' | 'autofocus' | 'inputmode' | 'maxlength' | 'placeholder' | 'required'
> & { verbatim?: boolean };

/** A labelled line of text. After a refusal it holds what was typed. `button` puts one beside it. */
export function Field({
  label,
  name,
  value,
  hint,
  button,
  verbatim,
  ...attributes
}: FieldProps): JSX.Element {
  const action = useContext(ActionContext);
  const refused = useRefused(action);
  const id = `${action.split('/').at(-1) ?? ''}-${name}`;
  return (
    <div class={button ? '' : 'mb-3'}>
      <label class="form-label" for={id}>
        {label}
      </label>
      <div class="d-flex gap-2">
        <input
          type="text"
          class="form-control"
          id={id}
          name={name}
          value={refused ? refused[name] : value}
          aria-describedby={hint && `${id}-hint`}
          {...(verbatim && { autocapitalize: 'none', spellcheck: false })}
          {...attributes}
        />
        {button && <button class="btn flex-shrink-0">{button}</button>}
      </div>
      {hint && (
        <div class="form-hint mt-1" id={`${id}-hint`}>
          {hint}
        </div>
      )}
    </div>
  );
}

interface SelectProps {
  label: string;
  name: string;
  value?: string;
  choices: readonly string[];
  /** The words for choices that are not shown as they are. */
  labels?: Readonly<Record<string, string>>;
  /** The words for choosing nothing, where that is allowed. */
  none?: string;
}

export function Select({ label, name, value, choices, labels, none }: SelectProps): JSX.Element {
  const action = useContext(ActionContext);
  const refused = useRefused(action);
  const chosen = refused ? refused[name] : value;
  const id = `${action.split('/').at(-1) ?? ''}-${name}`;
  return (
    <div class="mb-3">
      <label class="form-label" for={id}>
        {label}
      </label>
      <select class="form-select" id={id} name={name}>
        {none && <option value="">{none}</option>}
        {choices.map((choice) => (
          <option value={choice} selected={choice === chosen}>
            {labels?.[choice] ?? choice}
          </option>
        ))}
      </select>
    </div>
  );
}

interface TickProps {
  label: string;
  name: string;
  value?: string;
  hint?: string;
  checked?: boolean;
}

export function Tick({ label, hint, ...input }: TickProps): JSX.Element {
  return (
    <label class="form-check">
      <input class="form-check-input" type="checkbox" {...input} />
      <span class="form-check-label">
        {label} {hint && <span class="text-secondary small ms-1">{hint}</span>}
      </span>
    </label>
  );
}

export function ProfileFields({
  profile,
  nameLabel,
}: {
  profile?: Profile;
  nameLabel: string;
}): JSX.Element {
  return (
    <>
      <Field label={nameLabel} name="full_name" value={profile?.full_name} maxlength={100} />
      <div class="epm-pair">
        <Field
          label="Organisation (optional)"
          name="organization"
          value={profile?.organization}
          maxlength={100}
        />
        <Field
          label="Location (optional)"
          name="location"
          value={profile?.location}
          maxlength={100}
        />
      </div>
    </>
  );
}

export function NumberField({ button }: { button?: string }): JSX.Element {
  return (
    <Field
      label="Confirmation number"
      name="number"
      inputmode="numeric"
      autocomplete="one-time-code"
      button={button}
      required
      autofocus
    />
  );
}

/** `what` completes the button's name for those who hear the page. */
export function RemoveButton({
  what,
  ...form
}: { what: string } & Omit<FormProps, 'children'>): JSX.Element {
  return (
    <Form {...form}>
      <button class="btn btn-sm" aria-label={`Remove ${what}`}>
        Remove
      </button>
    </Form>
  );
}

interface SwitchProps {
  account: string;
  label: string;
  /** The page to go on to, if not the first. */
  next?: string;
}

export function SwitchButton({ account, label, next }: SwitchProps): JSX.Element {
  return (
    <Form action="/session/switch" anyTab values={{ account, next }}>
      <button class="btn btn-sm">{label}</button>
    </Form>
  );
}

/** For what cannot be undone. The form's `confirmation` is to be `name`, typed again. */
export function TypedConfirmation({ name, button }: { name: string; button: string }): JSX.Element {
  return (
    <Field
      label={`Type ${name} to confirm`}
      name="confirmation"
      button={button}
      autocomplete="off"
      verbatim
      required
    />
  );
}
