// The iframe form: <app>/#nb=…&embed=cells&controls=settings&theme=dark
import { listFrom } from './choices.ts'
import { reportHeight } from './frame-height.ts'
import { mountWidget } from './mount.tsx'
import { whenVisible } from './when-visible.ts'
import { widgetStyles } from './widget-styles.ts'

export async function fillFrame(container: HTMLElement, settings: URLSearchParams): Promise<void> {
  for (const sheet of document.styleSheets) sheet.disabled = true
  document.adoptedStyleSheets = [widgetStyles(settings.get('theme'))]
  // A frame is see-through only while its colour scheme is that of the page around it, which is most often light.
  document.querySelector('meta[name=color-scheme]')?.remove()
  container.className = 'widget'
  container.role = 'main'
  addEventListener('hashchange', () => location.reload())
  await whenVisible(container)
  reportHeight(container)
  const cells = listFrom(settings.get('embed'))
  const choices = { cells: cells?.length ? cells : undefined, controls: listFrom(settings.get('controls')) }
  await mountWidget(container, { source: { src: location.href }, ...choices }, new AbortController().signal)
}
