import { openExample } from '../app-store.ts'
import { attempt } from '../notices.tsx'
import { examples } from './examples.ts'

/** Its pictures wait, so as not to compete with the download of the live one. */
export function Gallery({ showsPictures }: { showsPictures: boolean }) {
  return (
    <section>
      <h2>Example notebooks</h2>
      <div className="gallery">
        {examples.map(({ name, title, about }) => (
          <button key={name} className="card example" onClick={() => void attempt(() => openExample(name))}>
            <picture>
              {showsPictures && (
                <>
                  <source srcSet={`examples/${name}-dark.webp`} media="(prefers-color-scheme: dark)" />
                  <img src={`examples/${name}.webp`} alt="" loading="lazy" />
                </>
              )}
            </picture>
            <strong>{title}</strong>
            <span>{about}</span>
          </button>
        ))}
      </div>
    </section>
  )
}
