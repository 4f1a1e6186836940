import { openFile, openNotebook } from '../app-store.ts'
import { attempt } from '../notices.tsx'
import { FileButton } from '../controls/file-button.tsx'
import { AskButton } from '../import/ask-button.tsx'
import { pastedFile } from '../import/pasted-file.ts'

function openAddress(url: string): Promise<void> {
  return openNotebook({ version: 1, cells: [{ id: 'data', op: 'Url', params: { url: url.trim() } }] })
}

async function openFolder(files: readonly File[]): Promise<void> {
  await openFile(await (await import('../import/open-folder.ts')).pickedFolder(files))
}

/** The ways to one's own data, other than a file. */
export function OtherSources() {
  return (
    <div className="other-sources">
      <AskButton wanted="table" onAnswer={(text) => void attempt(() => openFile(pastedFile(text)))}>
        Paste a table
      </AskButton>
      <AskButton wanted="address" onAnswer={(url) => void attempt(() => openAddress(url))}>
        From a web address
      </AskButton>
      <FileButton onFolder={(files) => void attempt(() => openFolder(files))}>A folder of texts</FileButton>
    </div>
  )
}
