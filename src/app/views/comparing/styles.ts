import { addStyles } from '../../lazy-styles.ts'
import css from '../../styles/comparing.css?inline'

addStyles(css)
