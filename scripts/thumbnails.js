// Takes the gallery's pictures from the example notebooks as they run in the built app: those named, or else all.
import { readdirSync, writeFileSync } from 'node:fs'
import { withBuiltApp } from './built-app.js'

const FOLDER = 'public/examples'
const ENDING = '.coppice.json'
/** What to picture, where that is not the first of two panes. */
const CHARTS = {
  titanic: '.importances .lanes',
  overfitting: '.panes > :last-child',
  tuning: '.study-panes > :last-child >> nth=1',
  'co2-forecast': '.forecast-panel > *',
  'optimiser-race': '.race-map',
}
const SIZE = { width: 560, height: 350 }
// Only one chart is kept, at a size where its text can still be read when shrunk.
const STYLE = `[data-pictured] { position: fixed; inset: 0; z-index: 99; width: 520px; height: 325px !important; min-height: 0; background: var(--card) }
  .cell, .cell-picture { container-type: normal !important; position: static !important }`

/** Runs in the page: Playwright writes no WebP. */
async function shrink([png, size]) {
  const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${png}`)).blob())
  const canvas = Object.assign(document.createElement('canvas'), size)
  const context = Object.assign(canvas.getContext('2d'), { imageSmoothingQuality: 'high' })
  context.drawImage(image, 0, 0, size.width, size.height)
  return canvas.toDataURL('image/webp', 0.6).split(',')[1]
}

const asked = process.argv.slice(2)
const all = readdirSync(FOLDER).flatMap((file) => (file.endsWith(ENDING) ? file.replace(ENDING, '') : []))

await withBuiltApp(async (browser, url) => {
  const blank = await browser.newPage()
  for (const name of asked.length > 0 ? asked : all) {
    const page = await browser.newPage({ reducedMotion: 'reduce', deviceScaleFactor: 2, bypassCSP: true })
    await page.goto(url)
    await page.setInputFiles('input[type=file]', `${FOLDER}/${name}${ENDING}`)
    await page.locator('[data-cell]').first().waitFor()
    await page
      .locator('[data-cell]:not([data-status=done])')
      .first()
      .waitFor({ state: 'detached', timeout: 0 })
    const chart = page.locator(CHARTS[name] ?? '.panes > :first-child').first()
    await chart.evaluate((element) => element.toggleAttribute('data-pictured'))
    await page.addStyleTag({ content: STYLE })
    await page.locator('[data-moving=true]').first().waitFor({ state: 'detached' })
    for (const [colorScheme, suffix] of Object.entries({ light: '', dark: '-dark' })) {
      await page.emulateMedia({ colorScheme })
      await page.waitForTimeout(500)
      const png = await chart.screenshot()
      const webp = await blank.evaluate(shrink, [png.toString('base64'), SIZE])
      writeFileSync(`${FOLDER}/${name}${suffix}.webp`, Buffer.from(webp, 'base64'))
    }
    await page.close()
  }
})
