// The styles of lazily loaded views. A constructed sheet works in a shadow root too, and under any CSP.
const SYSTEM_DARK = '(prefers-color-scheme:dark)'

const sheets = new Map<string, CSSStyleSheet>()
const texts: string[] = []

function fill(sheet: CSSStyleSheet, whenDark: string): void {
  sheet.replaceSync(texts.join('\n').replaceAll(/\(prefers-color-scheme: ?dark\)/g, whenDark))
}

/** Call it once, beside `import css from './name.css?inline'`. */
export function addStyles(css: string): void {
  texts.push(css)
  for (const [whenDark, sheet] of sheets) fill(sheet, whenDark)
}

/** Holds all that is added, now or later. A theme other than "light" or "dark" follows the system. */
export function addedStyles(theme: string | null): CSSStyleSheet {
  const whenDark = { light: 'not all', dark: 'all' }[theme ?? ''] ?? SYSTEM_DARK
  const known = sheets.get(whenDark)
  if (known) return known
  const sheet = new CSSStyleSheet()
  fill(sheet, whenDark)
  sheets.set(whenDark, sheet)
  return sheet
}
