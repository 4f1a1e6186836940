import { memo } from 'react'
import { Button, Menu, MenuItem, MenuTrigger, Popover } from 'react-aria-components'
import type { ExportFormat, FormatInfo } from '../../export/model-formats.ts'
import { Icon } from '../controls/icon.tsx'
import { download } from '../download.ts'
import { useNotebook } from '../editor/context.ts'
import { addStyles } from '../lazy-styles.ts'
import { attempt, notify } from '../notices.tsx'
import css from '../styles/export-menu.css?inline'
import { useReply } from '../try-row/use-reply.ts'

addStyles(css)

export default memo(function ExportMenu({ cellId, title }: { cellId: string; title: string }) {
  const session = useNotebook((state) => state.session)
  const isDone = useNotebook((state) => state.states.get(cellId)?.status === 'done')
  const runId = useNotebook((state) => state.states.get(cellId)?.runId)
  const { reply: formats = [] } = useReply((open) => open.exportFormats(cellId), [cellId, runId, isDone])

  async function save({ id, extension, caveat }: FormatInfo): Promise<void> {
    const file = await (await session).exportModel(cellId, id as ExportFormat)
    if (!file) throw new Error(`${title} has no model yet.`)
    download(file, title.replace(/\.safetensors$/i, ''), extension)
    notify('export', caveat === undefined ? undefined : { text: caveat })
  }
  return (
    <MenuTrigger>
      <Button
        aria-label={`Export ${title}`}
        className="button quiet"
        isDisabled={!isDone || formats.length === 0}
      >
        <Icon name="download" /> <span className="export-word">Export</span>
      </Button>
      <Popover className="popover" placement="bottom end">
        <Menu className="menu export-menu">
          {formats.map((format) => (
            <MenuItem
              key={format.id}
              className="menu-item"
              textValue={format.title}
              onAction={() => void attempt(() => save(format))}
            >
              <span>{format.title}</span> <span className="muted">.{format.extension}</span>{' '}
              <small className="muted">{format.purpose}</small>
            </MenuItem>
          ))}
        </Menu>
      </Popover>
    </MenuTrigger>
  )
})
