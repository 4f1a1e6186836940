import { useEffect, useRef, useState } from 'react'
import { openExample } from '../app-store.ts'
import { attempt } from '../notices.tsx'
import { whenVisible } from '../widget/when-visible.ts'
import { shelves } from './examples.ts'

/** Its pictures wait, so as not to compete with the download of the live one. */
export function Gallery({ showsPictures }: { showsPictures: boolean }) {
  return (
    <section>
      <h2>Example notebooks</h2>
      {shelves.map((shelf) => (
        <Shelf key={shelf.heading} {...shelf} showsPictures={showsPictures} />
      ))}
    </section>
  )
}

function Shelf({ heading, examples, showsPictures }: (typeof shelves)[number] & { showsPictures: boolean }) {
  const element = useRef<HTMLDivElement>(null)
  // Browsers fetch a lazy image from screens away, which would be the whole gallery.
  const [isReached, setIsReached] = useState(false)
  useEffect(() => void whenVisible(element.current!).then(() => setIsReached(true)), [])
  return (
    <div ref={element} className="gallery">
      <h3>{heading}</h3>
      {examples.map(({ name, title, about }) => (
        <button key={name} className="card example" onClick={() => void attempt(() => openExample(name))}>
          <picture>
            {showsPictures && isReached && (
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
  )
}
