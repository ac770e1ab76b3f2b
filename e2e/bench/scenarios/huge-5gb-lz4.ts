/** 5 GB through LZ4, both ways, to a download. */
import { hugeFileScenario } from '../huge-file.ts';
import type { Scenario } from '../scenario.ts';

export const scenario: Scenario = hugeFileScenario(5e9, ['lz4']);
