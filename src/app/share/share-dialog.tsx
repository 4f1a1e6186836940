import { useEffect, useState } from 'react'
import { Dialog, Heading, Modal, ModalOverlay, Tab, TabList, TabPanel, Tabs } from 'react-aria-components'
import { filesOf } from '../../core/file-references.ts'
import { useNotebook } from '../editor/context.ts'
import { engine } from '../engine.ts'
import { hosted } from '../hosted.ts'
import { messageOf } from '../notices.tsx'
import { CodePanel } from './code-panel.tsx'
import { EmbedPanel } from './embed-panel.tsx'
import { FilePanel } from './file-panel.tsx'
import { linkFor, MOST_LINKED_KB } from './link-for.ts'
import { LinkPanel } from './link-panel.tsx'

const TABS = ['Link', 'Embed', 'File', 'Code']

interface Made {
  readonly wantedData: boolean
  readonly link: string
  /** Why the data was left out after all. */
  readonly failure?: string
}

function useLink(wantsData: boolean): Made | undefined {
  const notebook = useNotebook((state) => state.notebook)
  const findFile = useNotebook((state) => state.findFile)
  const [made, setMade] = useState<Made>()
  useEffect(() => {
    let isWanted = true
    async function make(): Promise<Omit<Made, 'wantedData'>> {
      const link = await engine().linkTo(notebook, hosted.appUrl)
      if (!wantsData) return { link }
      try {
        for (const file of filesOf(notebook)) {
          if (!(await findFile(file))) throw new Error('This browser does not have all of the data.')
        }
        return { link: await linkFor(notebook, hosted.appUrl, findFile) }
      } catch (error) {
        return { link, failure: `${messageOf(error)} It has been left out.` }
      }
    }
    void make().then((outcome) => isWanted && setMade({ ...outcome, wantedData: wantsData }))
    return () => {
      isWanted = false
    }
  }, [notebook, findFile, wantsData])
  // A link with data must not linger once the tick is gone.
  return made?.wantedData === wantsData ? made : undefined
}

export default function ShareDialog({ onClose }: { onClose: () => void }) {
  const hasFiles = useNotebook((state) => filesOf(state.notebook).length > 0)
  const [wantsData, setWantsData] = useState(false)
  const made = useLink(wantsData)
  const dataChoice = hasFiles && (
    <>
      <label className="data-choice">
        <input type="checkbox" checked={wantsData} onChange={({ target }) => setWantsData(target.checked)} />
        <span>
          Include my data{' '}
          <span className="muted">
            (up to {MOST_LINKED_KB} KB compressed). Anyone with the link can read it.
          </span>
        </span>
      </label>
      {made?.failure && (
        <p className="message" role="alert">
          {made.failure} You can save the notebook with its data under File.
        </p>
      )}
    </>
  )
  return (
    <ModalOverlay className="modal-overlay" isOpen onOpenChange={onClose} isDismissable>
      <Modal className="modal share-modal">
        <Dialog className="share">
          <header>
            <Heading slot="title">Share</Heading>
            <button onClick={onClose}>Close</button>
          </header>
          <Tabs>
            <TabList aria-label="Ways to share" className="tab-list">
              {TABS.map((tab) => (
                <Tab key={tab} id={tab} className="tab">
                  {tab}
                </Tab>
              ))}
            </TabList>
            <TabPanel id="Link" className="share-panel">
              {dataChoice}
              <LinkPanel link={made?.link} hasData={wantsData && !made?.failure} />
            </TabPanel>
            <TabPanel id="Embed" className="share-panel share-embed">
              {dataChoice}
              <EmbedPanel link={made?.link} />
            </TabPanel>
            <TabPanel id="File" className="share-panel">
              <FilePanel />
            </TabPanel>
            <TabPanel id="Code" className="share-panel">
              <CodePanel />
            </TabPanel>
          </Tabs>
        </Dialog>
      </Modal>
    </ModalOverlay>
  )
}
