import { openExample, openFile, openId, openSaved, useApp } from '../app-store.ts'
import { attempt } from '../notices.tsx'
import { FileButton } from '../controls/file-button.tsx'
import { Icon } from '../controls/icon.tsx'
import { TopBar } from '../top-bar.tsx'
import { examples } from './examples.ts'
import { LiveDemo } from './live-demo.tsx'
import { OtherSources } from './other-sources.tsx'
import { SampleShelf } from './sample-shelf.tsx'
import { SavedList } from './saved-list.tsx'
import { ShapeShelf } from './shape-shelf.tsx'

export function Home() {
  const { catalogue, open } = useApp()
  const back = open && (
    <button onClick={() => void attempt(() => openSaved(openId()!))}>Back to your notebook</button>
  )
  return (
    <>
      <TopBar actions={back} />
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
              <span>or choose one: CSV, TSV or a saved notebook</span>
            </FileButton>
            <OtherSources />
          </div>
          <LiveDemo catalogue={catalogue} />
        </section>

        <SavedList />

        <section>
          <h2>Or start from a sample</h2>
          <SampleShelf />
        </section>

        <ShapeShelf />

        <section>
          <h2>Example notebooks</h2>
          <div className="gallery">
            {examples.map(({ name, title, about }) => (
              <button
                key={name}
                className="card example"
                onClick={() => void attempt(() => openExample(name))}
              >
                <picture>
                  <source srcSet={`examples/${name}-dark.webp`} media="(prefers-color-scheme: dark)" />
                  <img src={`examples/${name}.webp`} alt="" loading="lazy" />
                </picture>
                <strong>{title}</strong>
                <span>{about}</span>
              </button>
            ))}
          </div>
        </section>
      </main>
    </>
  )
}
