import { enableShadowDOM } from 'react-stately/private/flags/flags'
import { setSurroundings } from '../app/engine.ts'
import type { Surroundings } from '../app/engine.ts'
import { listFrom } from '../app/widget/choices.ts'
import { mountWidget } from '../app/widget/mount.tsx'

export { widgetStyles } from '../app/widget/widget-styles.ts'

export function start(
  element: Element,
  container: HTMLElement,
  surroundings: Surroundings,
  signal: AbortSignal,
): Promise<void> {
  enableShadowDOM()
  setSurroundings(surroundings)
  const src = element.getAttribute('src')
  const json = element.querySelector('script[type="application/json"]')?.textContent
  if (!src && !json) throw new Error('give <coppice-notebook> a src: the URL of a notebook, or a share link.')
  const cells = listFrom(element.getAttribute('cells'))
  const app = element.getAttribute('app')
  const options = {
    source: src ? { src } : { json: json! },
    cells: cells?.length ? cells : undefined,
    controls: listFrom(element.getAttribute('controls')),
    appUrl: app ? new URL(app, document.baseURI).href : undefined,
  }
  return mountWidget(container, options, signal)
}
