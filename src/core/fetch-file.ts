import { CoppiceError } from './errors.ts'

/** Fetches a static file. `subject` starts the sentence if that fails: "The sample". */
export async function fetchFile(subject: string, url: URL): Promise<Blob> {
  try {
    const response = await fetch(url)
    if (!response.ok) throw new Error(`HTTP ${response.status}`)
    // Many servers answer any unknown path with their home page.
    if (response.headers.get('content-type')?.startsWith('text/html'))
      throw new Error('the server sent a web page')
    return await response.blob()
  } catch (cause) {
    const reason =
      cause instanceof TypeError
        ? 'the server cannot be reached, or does not let this page read it'
        : (cause as Error).message
    throw new CoppiceError('missing-file', `${subject} could not be loaded from ${url.href}: ${reason}.`, {
      cause,
    })
  }
}
