import { topics, type JobResult } from '@meterhead/contracts';
import { Consume, retryOnConflict, Store } from '@meterhead/platform';
import { Controller } from '@nestjs/common';
import { afterResult, memberIdOf, members, type Member } from './rotation.js';

@Controller()
export class ResultsConsumer {
  constructor(private readonly store: Store) {}

  @Consume(topics.jobResults)
  async record(results: JobResult[]): Promise<void> {
    const byMember = new Map<string, JobResult[]>();
    for (const result of results) {
      const id = memberIdOf(result);
      if (id !== undefined) byMember.set(id, [...(byMember.get(id) ?? []), result]);
    }
    if (byMember.size === 0) return;
    await retryOnConflict(async () => {
      const stored = await this.store.getMany(members, [...byMember.keys()]);
      const writes = [...stored.values()].map((member) =>
        members.save((byMember.get(member.id) ?? []).reduce<Member>(afterResult, member), member),
      );
      await this.store.commit(writes);
    });
  }
}
