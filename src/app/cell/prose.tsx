import type { ReactNode } from 'react'
import Markdown from 'react-markdown'
import type { Components } from 'react-markdown'
import type { Cell } from '../../notebook/document.ts'

const components: Components = {
  // Loading an image would tell its host that the notebook was opened.
  img: ({ alt, src }) => <Link href={typeof src === 'string' ? src : undefined}>{alt || 'image'}</Link>,
  a: Link,
  // The page's own headings come first and second.
  h1: 'h3',
  h2: 'h3',
  h3: 'h4',
}

function Link({ href, children }: { href?: string; children?: ReactNode }) {
  return (
    <a href={href} target="_blank" rel="noreferrer">
      {children}
    </a>
  )
}

export function markdownOf({ params }: Cell): string {
  return typeof params?.markdown === 'string' ? params.markdown : ''
}

export default function Prose({ cell }: { cell: Cell }) {
  return (
    <div className="prose">
      <Markdown components={components}>{markdownOf(cell)}</Markdown>
    </div>
  )
}
