import type { SubmitEvent } from 'react';

/** What was entered in a form, by the names of its inputs. */
export class Fields {
  constructor(private readonly data: FormData) {}

  text(name: string): string {
    const value = this.data.get(name);
    return typeof value === 'string' ? value.trim() : '';
  }

  optional(name: string): string | undefined {
    return this.text(name) || undefined;
  }

  number(name: string): number | undefined {
    return this.text(name) === '' ? undefined : Number(this.text(name));
  }

  /** Of a text with commas. */
  list(name: string): string[] {
    return this.text(name)
      .split(',')
      .map((item) => item.trim())
      .filter(Boolean);
  }

  checked(name: string): boolean {
    return this.data.has(name);
  }

  choice<Value extends string>(name: string, values: readonly Value[]): Value {
    const chosen = values.find((value) => value === this.text(name));
    if (chosen === undefined) throw new Error(`Choose a ${name}.`);
    return chosen;
  }

  file(name: string): File | undefined {
    const value = this.data.get(name);
    return value instanceof File && value.name !== '' ? value : undefined;
  }
}

export function onSubmitted(
  handle: (fields: Fields) => void,
): (event: SubmitEvent<HTMLFormElement>) => void {
  return (event) => {
    event.preventDefault();
    handle(new Fields(new FormData(event.currentTarget)));
  };
}
