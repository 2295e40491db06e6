import { wrongValue } from './option-values.js';
import { UsageError } from './usage-error.js';

/**
 * The one declaration of an option. Its flag, its type in the library, its key in a feed file and the setting that it
 * becomes are all derived from this.
 */
export interface Option<Given = never, Setting = unknown> {
  /** `texts` is repeatable on the command line, and a string or an array elsewhere. */
  readonly kind: 'toggle' | 'text' | 'texts' | 'number';
  readonly description: string;
  /** What the help calls its value. */
  readonly placeholder?: string;
  readonly choices?: readonly string[];
  /** Checks and converts what was given. `name` is how the user spelled the option. */
  read(given: Given, name: string): Setting;
}

/** Options by their names in camel case. */
export type Options = Readonly<Record<string, Option>>;

export type Given<Declared extends Options> = {
  readonly [Key in keyof Declared]?: Parameters<Declared[Key]['read']>[0];
};

export type Settings<Declared extends Options> = {
  readonly [Key in keyof Declared]?: ReturnType<Declared[Key]['read']>;
};

type Reader<Setting> = (text: string, name: string) => Setting;

export const asItIs: Reader<string> = (text) => text;

export function toggle(description: string): Option<boolean, boolean> {
  return { kind: 'toggle', description, read: Boolean };
}

export function text<Setting>(
  placeholder: string,
  description: string,
  read: Reader<Setting>,
): Option<string, Setting> {
  return { kind: 'text', placeholder, description, read };
}

export function texts<Setting>(
  placeholder: string,
  description: string,
  read: Reader<Setting>,
): Option<string | readonly string[], readonly Setting[]> {
  return {
    kind: 'texts',
    placeholder,
    description,
    read: (given, name) => [...new Set([given].flat())].map((one) => read(String(one), name)),
  };
}

export function choice<const Choice extends string>(
  placeholder: string,
  description: string,
  choices: readonly Choice[],
): Option<Choice, Choice> {
  const read = (given: Choice, name: string): Choice => {
    if (!choices.includes(given)) throw wrongValue(name, given, choices.map((one) => `"${one}"`).join(' or '));
    return given;
  };
  return { kind: 'text', placeholder, description, choices, read };
}

export function number(
  placeholder: string,
  description: string,
  wanted: string,
  isAllowed: (value: number) => boolean,
): Option<number, number> {
  const read = (given: number, name: string): number => {
    // On the command line it is still text.
    if (String(given).trim() === '' || !isAllowed(Number(given))) throw wrongValue(name, given, wanted);
    return Number(given);
  };
  return { kind: 'number', placeholder, description, read };
}

/** `dateFormat` as `--date-format`. */
export function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** The settings of the declared options that were given; other keys are ignored. `nameOf` spells a key for messages. */
export function settingsOf<Declared extends Options>(
  declared: Declared,
  given: Given<Declared>,
  nameOf: (key: string) => string = flagOf,
): Settings<Declared> {
  const entries = Object.entries(declared).flatMap(([key, option]) => {
    const value: unknown = given[key];
    if (value === undefined || (Array.isArray(value) && value.length === 0)) return [];
    if (Array.isArray(value) && option.kind !== 'texts') throw new UsageError(`${nameOf(key)} takes only one value`);
    return [[key, option.read(value as never, nameOf(key))]];
  });
  return Object.fromEntries(entries);
}
