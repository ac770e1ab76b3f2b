/** 5 GB through zstd, both ways, to a download. */
import { hugeFileScenario } from '../huge-file.ts';
import type { Scenario } from '../scenario.ts';

export const scenario: Scenario = hugeFileScenario(5e9, ['zstd']);
