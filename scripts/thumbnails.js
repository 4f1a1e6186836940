// Takes the gallery's pictures from the example notebooks as they run in the built app.
import { readdirSync, writeFileSync } from 'node:fs'
import { withBuiltApp } from './built-app.js'

const FOLDER = 'public/examples'
const ENDING = '.coppice.json'
const SIZE = { width: 560, height: 350 }
// Only the first chart is kept, at a size where its text can still be read when shrunk.
const STYLE = `.panes > :first-child { position: fixed; inset: 0; z-index: 99; width: 520px; height: 325px; background: var(--card) }
  .cell, .cell-picture { container-type: normal !important; position: static !important }`

/** Runs in the page: Playwright writes no WebP. */
async function shrink([png, size]) {
  const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${png}`)).blob())
  const canvas = Object.assign(document.createElement('canvas'), size)
  const context = Object.assign(canvas.getContext('2d'), { imageSmoothingQuality: 'high' })
  context.drawImage(image, 0, 0, size.width, size.height)
  return canvas.toDataURL('image/webp', 0.6).split(',')[1]
}

await withBuiltApp(async (browser, url) => {
  const blank = await browser.newPage()
  for (const file of readdirSync(FOLDER).filter((name) => name.endsWith(ENDING))) {
    const page = await browser.newPage({ reducedMotion: 'reduce', deviceScaleFactor: 2, bypassCSP: true })
    await page.goto(url)
    await page.setInputFiles('input[type=file]', `${FOLDER}/${file}`)
    await page.locator('.panes').first().waitFor({ timeout: 0 })
    await page
      .locator('[data-cell]:not([data-status=done])')
      .first()
      .waitFor({ state: 'detached', timeout: 0 })
    await page.addStyleTag({ content: STYLE })
    for (const [colorScheme, suffix] of Object.entries({ light: '', dark: '-dark' })) {
      await page.emulateMedia({ colorScheme })
      await page.waitForTimeout(500)
      const png = await page.locator('.panes > :first-child').first().screenshot()
      const webp = await blank.evaluate(shrink, [png.toString('base64'), SIZE])
      writeFileSync(`${FOLDER}/${file.replace(ENDING, suffix)}.webp`, Buffer.from(webp, 'base64'))
    }
    await page.close()
  }
})
