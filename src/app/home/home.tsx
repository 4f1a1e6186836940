import { useState } from 'react'
import { openFile, useApp } from '../app-store.ts'
import { attempt } from '../notices.tsx'
import { FileButton } from '../controls/file-button.tsx'
import { Icon } from '../controls/icon.tsx'
import { BackToNotebook, TopBar } from '../top-bar.tsx'
import { Gallery } from './gallery.tsx'
import { LiveDemo } from './live-demo.tsx'
import { OtherSources } from './other-sources.tsx'
import { SampleShelf } from './sample-shelf.tsx'
import { SavedList } from './saved-list.tsx'
import { ShapeShelf } from './shape-shelf.tsx'

export function Home() {
  const { catalogue } = useApp()
  const [isLive, setIsLive] = useState(false)
  return (
    <>
      <TopBar actions={<BackToNotebook />} />
      <main className="home">
        <section className="hero">
          <div className="welcome">
            <h1>Watch machine learning happen on your own data</h1>
            <p>
              Trees, clusters, maps and networks form as you watch. No code and no sign-up, and your data
              stays on this device.
            </p>
            <FileButton className="drop-zone" onFile={(file) => void attempt(() => openFile(file))}>
              <Icon name="upload" />
              <strong>Drop a file</strong>
              <span>or choose one: CSV, Excel, Parquet, JSON, a saved notebook and more</span>
            </FileButton>
            <OtherSources />
          </div>
          <LiveDemo catalogue={catalogue} onLive={setIsLive} />
        </section>

        <SavedList />

        <section>
          <h2>Or start from a sample</h2>
          <SampleShelf />
        </section>

        <ShapeShelf />

        <Gallery showsPictures={isLive} />
      </main>
    </>
  )
}
