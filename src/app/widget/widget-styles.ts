import css from '../styles/widget.css?inline'

const sheets = new Map<string, CSSStyleSheet>()

/** A theme other than "light" or "dark" follows the system. A constructed sheet is allowed under any CSP. */
export function widgetStyles(theme: string | null): CSSStyleSheet {
  const whenDark = { light: 'not all', dark: 'all' }[theme ?? ''] ?? '(prefers-color-scheme:dark)'
  const known = sheets.get(whenDark)
  if (known) return known
  const sheet = new CSSStyleSheet()
  sheet.replaceSync(css.replaceAll(/\(prefers-color-scheme: ?dark\)/g, whenDark))
  sheets.set(whenDark, sheet)
  return sheet
}
