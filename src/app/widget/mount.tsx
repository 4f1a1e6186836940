import { UNSAFE_PortalProvider } from 'react-aria/PortalProvider'
import { createRoot } from 'react-dom/client'
import { guardFor } from '../editor/consent.ts'
import { NotebookContext } from '../editor/context.ts'
import { createNotebookStore } from '../editor/store.ts'
import { loadCatalogue, stopEngine } from '../engine.ts'
import { heldFile } from '../files.ts'
import { messageOf } from '../notices.tsx'
import type { WidgetChoices } from './choices.ts'
import { loadSource } from './load-source.ts'
import type { WidgetSource } from './load-source.ts'
import { Widget } from './widget.tsx'

export interface WidgetOptions extends WidgetChoices {
  readonly source: WidgetSource
  /** Where "Open in Coppice" leads, if not to the Coppice that the code came from. */
  readonly appUrl?: string
}

let mounted = 0

/** Shows a notebook in `container` until `signal` aborts. All widgets share one engine, which ends with the last. */
export async function mountWidget(
  container: HTMLElement,
  options: WidgetOptions,
  signal: AbortSignal,
): Promise<void> {
  if (signal.aborted) return
  const root = createRoot(container)
  mounted++
  signal.addEventListener('abort', () => {
    root.unmount()
    mounted--
    // A widget that is only being moved or changed comes straight back.
    setTimeout(() => mounted === 0 && stopEngine(), 100)
  })
  try {
    const [loaded] = await Promise.all([loadSource(options.source), loadCatalogue([])])
    if (signal.aborted) return
    const catalogue = await loadCatalogue(loaded.notebook.cells.map(({ op }) => op))
    if (signal.aborted) return
    const source = { ...loaded, appUrl: options.appUrl ?? loaded.appUrl }
    const store = createNotebookStore(source.notebook, catalogue, {
      guard: guardFor(source.notebook, source.origins),
      findFile: async (reference) => (await heldFile(reference)) ?? source.findFile(reference),
      only: options.cells,
    })
    signal.addEventListener('abort', store.getState().close)
    root.render(
      <UNSAFE_PortalProvider getContainer={() => container}>
        <NotebookContext value={store}>
          <Widget source={source} choices={options} />
        </NotebookContext>
      </UNSAFE_PortalProvider>,
    )
  } catch (error) {
    if (signal.aborted) return
    root.render(
      <p className="card message message-error" role="alert">
        {messageOf(error)}
      </p>,
    )
  }
}
