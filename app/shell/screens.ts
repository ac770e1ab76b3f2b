import type { ComponentType } from 'react';

/** What `app/<folder>/screen.ts` exports as `screen`. That file is all it takes to get a tab. */
export interface Screen {
  /** Its name in the URL. */
  id: string;
  /** Its tab's name. */
  name: string;
  order: number;
  /** Made with `lazy`, so that the screen's code loads when it is first shown. */
  component: ComponentType;
  /** A compressed result elsewhere gets a button that opens it on this screen. */
  opensCompressedFiles?: boolean;
}

export const screens: readonly Screen[] = Object.values(
  import.meta.glob<Screen>('../*/screen.ts', { eager: true, import: 'screen' }),
).sort((first, second) => first.order - second.order);
