import { fetchFile } from '../../core/fetch-file.ts'
import { quote } from '../../core/words.ts'
import type { Notebook } from '../../notebook/document.ts'
import { engine, surroundings } from '../engine.ts'
import type { FindFile } from '../files.ts'

/** A notebook's URL or a share link, or else the notebook itself as JSON. */
export type WidgetSource = { readonly src: string } | { readonly json: string }

export interface LoadedSource {
  readonly notebook: Notebook
  /** Finds the files that the author has published with it. */
  readonly findFile: FindFile
  /** Those that the page has in effect contacted already. */
  readonly origins: readonly string[]
  readonly appUrl?: string
}

async function fileBeside(notebookUrl: URL, name: string, sha256: string): Promise<Blob | undefined> {
  const url = new URL(name.split('/').map(encodeURIComponent).join('/'), notebookUrl)
  if (url.origin !== notebookUrl.origin) return undefined
  const blob = await fetchFile('The file', url)
  if (sha256 === '' || sha256 === (await engine().hash(blob))) return blob
  throw new Error(`${quote(name)} is not the file that the notebook was made with: its SHA-256 differs.`)
}

export async function loadSource(source: WidgetSource): Promise<LoadedSource> {
  const url = 'src' in source ? new URL(source.src, document.baseURI) : undefined
  const isLink = url !== undefined && /[#&]nb=/.test(url.hash)
  const fileUrl = isLink ? undefined : url
  const read = async () => ('json' in source ? new Blob([source.json]) : fetchFile('The notebook', url!))
  const { notebook, files } = await (isLink
    ? engine().readLink(url.href)
    : engine().readNotebook(await read()))
  const fetched = new Map<string, Blob | undefined>()
  return {
    notebook,
    async findFile({ name, sha256 }) {
      if (files.has(sha256) || !fileUrl) return files.get(sha256)
      const key = `${sha256} ${name}`
      if (!fetched.has(key)) fetched.set(key, await fileBeside(fileUrl, name, sha256))
      return fetched.get(key)
    },
    origins: [origin, fileUrl?.origin ?? origin],
    appUrl:
      surroundings.appUrl ??
      (isLink && url.pathname + url.host !== location.pathname + location.host
        ? url.href.split('#')[0]
        : undefined),
  }
}
