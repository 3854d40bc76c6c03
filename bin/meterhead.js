#!/usr/bin/env node
import { main } from '@meterhead/cli';

process.exitCode = await main(process.argv.slice(2));
