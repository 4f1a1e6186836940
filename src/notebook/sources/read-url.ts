import { limits } from '../../core/limits.ts'
import { formatNumber } from '../../core/words.ts'
import type { Host } from '../host.ts'
import type { StepResult } from '../step.ts'
import { download, fileNameAt, parseAddress } from './download.ts'
import { readSource } from './read-source.ts'
import type { SourceContext } from './read-source.ts'

// A change of import choices reads the same download again. The same choices once more are a retry, and fetch anew.
const downloads = new WeakMap<Host, Map<string, { file: WeakRef<Blob>; choices: string }>>()

export function readUrl(context: SourceContext, address: string): Promise<StepResult> {
  const { host, params, signal, report } = context
  const url = parseAddress(address)
  const known = downloads.get(host) ?? new Map<string, { file: WeakRef<Blob>; choices: string }>()
  downloads.set(host, known)
  const onProgress = (received: number, total: number = limits.fileBytes) =>
    void report({ progress: received / total, label: `downloaded ${formatNumber(received / 1e6, 2)} MB` })

  return readSource(context, fileNameAt(url), async () => {
    const choices = JSON.stringify(params.read)
    const earlier = known.get(url.href)
    const kept = earlier?.choices === choices ? undefined : earlier?.file.deref()
    if (!kept) void report({ progress: 0, label: `contacting ${url.host}` })
    const file = kept ?? (await download(url, { signal, onProgress }))
    known.set(url.href, { file: new WeakRef(file), choices })
    return file
  })
}
