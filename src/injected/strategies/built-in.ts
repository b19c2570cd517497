// Registers the strategies that a locator can name.
import './attributes';
import './css';
import './label';
import './link';
import './role';
import './text';
import './xpath';
