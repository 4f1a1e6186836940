// Takes the README's picture from an example notebook as it runs in the built app.
import { withBuiltApp } from './built-app.js'

await withBuiltApp(async (browser, url) => {
  const page = await browser.newPage({ reducedMotion: 'reduce', viewport: { width: 1360, height: 1200 } })
  await page.goto(url)
  await page.setInputFiles('input[type=file]', 'public/examples/spiral-network.coppice.json')
  await page.locator('.panes').first().waitFor()
  await page.locator('[data-cell]:not([data-status=done])').first().waitFor({ state: 'detached' })
  await page.waitForTimeout(1000)
  await page.locator('[data-cell]').last().screenshot({ path: 'docs/notebook.png' })
})
