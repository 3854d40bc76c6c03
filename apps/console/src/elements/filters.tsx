import { NativeSelect, TextInput } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { Search } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import { useSearchParams } from 'react-router';
import { REFRESH, useGet } from '../api/queries';
import { useMay } from '../session/identity';
import { words } from './text';

const TYPING_PAUSE_MS = 250;

/** A value that lives in the address, so that every view can be linked to. */
export function useFilter(name: string): [string | undefined, (value: string) => void] {
  const [parameters, setParameters] = useSearchParams();
  function set(value: string): void {
    // The router's copy may be behind by the time a delayed change is made.
    const next = new URLSearchParams(location.search);
    if (value === '') next.delete(name);
    else next.set(name, value);
    setParameters(next, { replace: true });
  }
  return [parameters.get(name) || undefined, set];
}

export function useChoice<Value extends string>(
  name: string,
  values: readonly Value[],
): Value | undefined {
  const [chosen] = useFilter(name);
  return values.find((value) => value === chosen);
}

export const labelled = (codes: readonly string[]): { value: string; label: string }[] =>
  codes.map((value) => ({ value, label: words(value) }));

interface SelectProps {
  readonly name: string;
  /** What choosing nothing means. */
  readonly unset: string;
  readonly options: readonly (string | { value: string; label: string })[];
}

export function SelectFilter({ name, unset, options }: SelectProps): ReactNode {
  const [value = '', set] = useFilter(name);
  return (
    <NativeSelect
      aria-label={words(name)}
      maw={280}
      data={[{ value: '', label: unset }, ...options]}
      value={value}
      onChange={(event) => set(event.target.value)}
    />
  );
}

export function TextFilter({ name, label }: { name: string; label: string }): ReactNode {
  const [value = '', set] = useFilter(name);
  const setSoon = useDebouncedCallback(set, TYPING_PAUSE_MS);
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (input.current && input.current !== document.activeElement) input.current.value = value;
  }, [value]);
  return (
    <TextInput
      ref={input}
      type="search"
      aria-label={label}
      placeholder={label}
      leftSection={<Search size={15} />}
      flex="1 1 180px"
      maw={340}
      defaultValue={value}
      onChange={(event) => setSoon(event.target.value.trim())}
    />
  );
}

export function DateFilter({
  name,
  label,
  value,
}: {
  name: string;
  label: string;
  value: string;
}): ReactNode {
  const [, set] = useFilter(name);
  return (
    <TextInput
      type="date"
      aria-label={label}
      defaultValue={value}
      onChange={(event) => set(event.target.value)}
    />
  );
}

export function GroupFilter(): ReactNode {
  const enabled = useMay()('GET /v1/groups');
  const groups = useGet('/v1/groups', {}, { refresh: REFRESH.never, enabled }).data ?? [];
  return (
    enabled && (
      <SelectFilter name="group" unset="All groups" options={groups.map(({ name }) => name)} />
    )
  );
}
