// Runs the browser tests, passing its arguments to Playwright.
import { npm } from './commands.js'
import { ensureChromium } from './find-chromium.js'

ensureChromium()
npm(['exec', '--', 'playwright', 'test', ...process.argv.slice(2)])
