// A notebook as one HTML file, with its data and the engine inside.
import { fetchFile } from '../../core/fetch-file.ts'
import type { Notebook } from '../../notebook/document.ts'
import type { NotebookState } from '../editor/store.ts'
import { engine } from '../engine.ts'
import { holdFile } from '../files.ts'
import { hosted } from '../hosted.ts'
import { attributesOf, escapeHtml } from './html.ts'
import { packBlob } from './packed-blob.ts'
import { withData } from './save-as-file.ts'

const STYLE = `:root { color-scheme: light dark; background: light-dark(#f6f7f4, #121513); font-family: system-ui, sans-serif }
body { max-width: 1280px; margin: 24px auto; padding: 0 16px } h1 { font-size: 22px; overflow-wrap: anywhere }`

/** What `Url` cells load becomes a file like any other, since the page is to run without a network. */
async function withAddressesLoaded({ notebook, states }: NotebookState): Promise<Notebook> {
  const cells = notebook.cells.map(async (cell) => {
    const { url, ...params } = cell.params ?? {}
    // A held address is one that the reader has not agreed to contact.
    if (cell.op !== 'Url' || typeof url !== 'string' || states.get(cell.id)?.hold) return cell
    return { ...cell, op: 'File', params: { ...params, ...(await holdFile(await engine().download(url))) } }
  })
  return { ...notebook, cells: await Promise.all(cells) }
}

async function sampleTags({ notebook, catalogue: { samples } }: NotebookState): Promise<string[]> {
  const names = notebook.cells
    .filter(({ op }) => op === 'Sample')
    .map(({ params }) => params?.name ?? samples[0].name)
  const used = samples.filter(({ name }) => names.includes(name))
  return Promise.all(
    used.map(async ({ file, credit }) => {
      const attributes = attributesOf({ type: 'text/plain', 'data-sample': file, 'data-credit': credit })
      return `<script${attributes}>${await packBlob(await hosted.sample(file))}</script>`
    }),
  )
}

export async function singleFile(state: NotebookState): Promise<Blob> {
  const notebook = await withData({ ...state, notebook: await withAddressesLoaded(state) })
  const code = await (await fetchFile('The engine', new URL('standalone.js', hosted.appUrl))).text()
  const title = escapeHtml(notebook.title || 'Untitled')
  const lines = [
    '<!doctype html>',
    '<html lang="en">',
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>${title}</title>`,
    `<style>${STYLE}</style>`,
    `<main><h1>${title}</h1>`,
    `<coppice-notebook${attributesOf({ app: hosted.appUrl })}>`,
    // With no "<" in it, nothing in the notebook can end its tag.
    `<script type="application/json">${JSON.stringify(notebook).replaceAll('<', '\\u003c')}</script>`,
    '</coppice-notebook></main>',
    ...(await sampleTags(state)),
    // In code these occur only inside strings and patterns, where the escape means the same.
    `<script type="module">${code.replaceAll(/<(?=\/script|!--|script)/gi, '\\x3c')}</script>`,
  ]
  return new Blob([lines.join('\n')], { type: 'text/html' })
}
