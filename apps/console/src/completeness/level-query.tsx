import type { ReactNode } from 'react';
import { GroupFilter, SelectFilter, useFilter } from '../elements/filters';

export interface LevelQuery {
  readonly day: string;
  readonly group?: string;
  readonly withinHours?: number;
}

const OTHER_DEADLINES = ['1', '8', '48', '168'];

export function useLevelQuery(): Omit<LevelQuery, 'day'> {
  const [group] = useFilter('group');
  const [deadline] = useFilter('deadline');
  return { group, withinHours: deadline === undefined ? undefined : Number(deadline) };
}

export function completenessPath({ day, group, withinHours }: LevelQuery, cause?: string): string {
  const given = Object.entries({ day, group, deadline: withinHours?.toString(), cause });
  const search = new URLSearchParams(
    given.flatMap(([name, value]) => (value ? [[name, value]] : [])),
  );
  return `/completeness?${search.toString()}`;
}

export function LevelFilters(): ReactNode {
  return (
    <>
      <GroupFilter />
      <SelectFilter
        name="deadline"
        unset="Due in 24 h"
        options={OTHER_DEADLINES.map((value) => ({ value, label: `Due in ${value} h` }))}
      />
    </>
  );
}
