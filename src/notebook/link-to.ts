import { toBase64 } from '../core/base64.ts'
import { deflate } from '../core/deflate.ts'
import type { Notebook } from './document.ts'

/** A link is <app>/#nb= + base64url(raw DEFLATE(UTF-8 JSON)). */
export async function linkTo(notebook: Notebook, appUrl: string): Promise<string> {
  const base64 = toBase64(await deflate(new TextEncoder().encode(JSON.stringify(notebook))))
  return `${appUrl}#nb=${base64.replaceAll('+', '-').replaceAll('/', '_').replace(/=+$/, '')}`
}
