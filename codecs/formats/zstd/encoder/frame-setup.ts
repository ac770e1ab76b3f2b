/** From settings to a frame's plan, dictionary and header, alike for one worker and for many. */
import type { Settings } from '../../../core/options.ts';
import { parseDictionary, type Dictionary } from '../dictionary.ts';
import type { FrameFields } from './frame-header.ts';
import { planFrame, type FramePlan } from './frame-plan.ts';

export interface FrameSetup {
  plan: FramePlan;
  dictionary: Dictionary | undefined;
  fields: FrameFields;
}

export function setUpFrame(settings: Settings, contentBytes: number | undefined): FrameSetup {
  const { dictionaries, dictionaryKind } = settings;
  const dictionary = dictionaries.length > 0 ? parseDictionary(dictionaries[0], dictionaryKind) : undefined;
  const plan = planFrame(settings, contentBytes, dictionary?.content.length ?? 0);
  const fields = {
    windowLog: plan.windowLog,
    contentBytes: settings.contentSize === false ? undefined : contentBytes,
    hasChecksum: settings.checksum !== false,
    dictionaryId: settings.dictionaryId === false ? 0 : (dictionary?.id ?? 0),
    isMagicless: settings.magicless === true,
  };
  return { plan, dictionary, fields };
}
