// Draws the installed app's icons from public/icon.svg.
import { readFileSync } from 'node:fs'
import { withBuiltApp } from './built-app.js'

const rounded = readFileSync('public/icon.svg', 'utf8')
// The system cuts its own shape from this one, and may take all but the middle 80%.
const maskable = rounded.replace('viewBox="0 0 64 64"', 'viewBox="-8 -8 80 80" style="background: #1f6b4a"')
const ICONS = [
  ['192', 192, rounded],
  ['512', 512, rounded],
  ['maskable', 512, maskable],
]

await withBuiltApp(async (browser) => {
  for (const [name, size, svg] of ICONS) {
    const page = await browser.newPage({ viewport: { width: size, height: size } })
    await page.setContent(`<style>body { margin: 0 } svg { display: block }</style>${svg}`)
    await page.screenshot({ path: `public/icons/${name}.png`, omitBackground: true })
  }
})
