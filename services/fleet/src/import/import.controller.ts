import type { Readable } from 'node:stream';
import { InputError } from '@meterhead/dlms';
import {
  Endpoint,
  inChunks,
  readTable,
  Store,
  Upload,
  UPLOAD_TYPES,
  type Stored,
} from '@meterhead/platform';
import { Controller, Post, Query } from '@nestjs/common';
import { z } from 'zod';
import { ImportCheck, importReport, type ImportReport } from './import-check.js';
import { OPTIONAL_COLUMNS, REQUIRED_COLUMNS } from './meter-row.js';
import { StagedImports, type Import } from './staged-imports.js';

const MAX_FILE_BYTES = 512 * 1024 ** 2;
const ROWS_PER_BATCH = 250;

const importQuery = z.object({
  dryRun: z.stringbool().default(false).describe('Only report what would happen.'),
  encoding: z.string().optional().describe('Of a CSV file that is not UTF-8 or UTF-16.'),
});

class InvalidInventoryError extends InputError {
  constructor(readonly details: ImportReport) {
    const { problems, problemCount } = details;
    const lines = problems.map((one) => `line ${one.line}, ${one.column}: ${one.message}`);
    if (problemCount > problems.length) lines.push(`and ${problemCount - problems.length} more.`);
    super('invalid-inventory', ['Nothing was imported.', ...lines].join('\n'));
  }
}

@Controller('v1/meters')
export class ImportController {
  constructor(
    private readonly store: Store,
    private readonly imports: StagedImports,
  ) {}

  @Post('import')
  @Endpoint({
    summary: 'Add or update meters from an inventory file: all of its rows, or none',
    roles: ['operator'],
    consumes: UPLOAD_TYPES,
    response: importReport,
  })
  async import(
    @Upload(MAX_FILE_BYTES) file: Readable,
    @Query({ schema: importQuery }) { dryRun, encoding }: z.output<typeof importQuery>,
  ): Promise<ImportReport> {
    const shape = { required: REQUIRED_COLUMNS, optional: OPTIONAL_COLUMNS, encoding };
    const check = new ImportCheck(this.store);
    let staged: Stored<Import> | undefined;
    let verdict: 'accepted' | 'rejected' = 'rejected';
    try {
      for await (const table of inChunks(readTable(file, shape), ROWS_PER_BATCH)) {
        const rows = await check.check(table);
        if (!dryRun && check.isSound) staged = await this.imports.stage(rows, staged);
      }
      if (check.isSound) verdict = 'accepted';
    } finally {
      if (staged) await this.imports.conclude(staged, verdict);
    }
    if (!dryRun && !check.isSound) throw new InvalidInventoryError(check.summary(false));
    return check.summary(!dryRun);
  }
}
