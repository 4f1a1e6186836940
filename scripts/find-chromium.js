// The browser for the tests and the benchmark.
import { existsSync } from 'node:fs'
import { delimiter, join, resolve } from 'node:path'
import { chromium } from '@playwright/test'
import { npm } from './commands.js'
import { installDebianPackages, mayUseDebianPackages } from './debian.js'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe']

/** These keep Chromium from calling home, which fails noisily on a closed network. */
export const quietFlags = [
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
]

/** The COPPICE_CHROMIUM setting, else one on PATH, else Playwright's own, else undefined. */
export function findChromium() {
  const chosen = process.env.COPPICE_CHROMIUM
  const folders = (process.env.PATH ?? '').split(delimiter)
  const onPath = (name) => folders.map((folder) => join(folder, name))
  if (!chosen) return [...NAMES.flatMap(onPath), chromium.executablePath()].find(existsSync)
  const found = [...onPath(chosen), resolve(chosen)].find(existsSync)
  if (!found) throw new Error(`COPPICE_CHROMIUM is "${chosen}", but there is no such program.`)
  return found
}

export function ensureChromium() {
  if (findChromium()) return findChromium()
  console.error('Installing Chromium. To use one that you have, set COPPICE_CHROMIUM to its path.')
  if (mayUseDebianPackages()) installDebianPackages(['chromium'])
  else npm(['exec', '--', 'playwright', 'install', '--no-shell', 'chromium'])
  return findChromium()
}
