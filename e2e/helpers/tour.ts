import { expect, type Page } from '@playwright/test';

/** Shows every screen for the selected file, and every tab within each, and calls `look` when its work is done. */
export async function visitEveryView(page: Page, look: (name: string) => Promise<void>): Promise<void> {
  const screen = page.locator('.screen[data-state=active]');
  for (const screenTab of await page.getByRole('tablist', { name: 'Screens' }).getByRole('tab').all()) {
    const name = await screenTab.innerText();
    await screenTab.click();
    await settle(page);
    const views = await screen.getByRole('tab').all();
    if (views.length === 0) await look(name);
    for (const view of views) {
      await view.click();
      await settle(page);
      await look(`${name} ${await view.innerText()}`);
    }
  }
}

/** Waits until the screen has content, shows no progress, and has stopped changing. */
async function settle(page: Page): Promise<void> {
  const screen = page.locator('.screen[data-state=active]');
  let lastText = '';
  const isStill = async (): Promise<boolean> => {
    const previous = lastText;
    lastText = await screen.innerText();
    return lastText !== '' && lastText === previous && (await screen.getByRole('progressbar').count()) === 0;
  };
  await expect.poll(isStill, { intervals: [200], timeout: 60_000 }).toBe(true);
}
