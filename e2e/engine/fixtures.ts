import { join } from 'node:path'
import { test as base } from '@playwright/test'
import { root } from '../../scripts/commands.js'
import { serveBundle } from '../../scripts/serve-bundle.js'

const samples = Object.fromEntries(
  ['wine.csv', 'digits.csv'].map((name) => [name, join(root, 'public/samples', name)]),
)

/** `site.open(page, …)` loads harness.js, and `worker` is a Web Worker that has, on an isolated page. */
export const test = base.extend({
  site: [
    // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, provide) => {
      const site = await serveBundle(join(import.meta.dirname, 'harness.js'), samples)
      await provide(site)
      site.close()
    },
    { scope: 'worker' },
  ],
  worker: async ({ site, page }, provide) => provide(await site.open(page)),
})
