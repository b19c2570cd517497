import * as v from 'valibot';
import { capabilities } from './browser.js';
import { anyText, boolean, integer, key, milliseconds, object, port, record, text, url } from './values.js';

const headerName = v.pipe(
  v.string(),
  v.regex(/^[\w!#$%&'*+.^`|~-]+$/, ({ input }) => `${JSON.stringify(input)} is not a valid header name.`),
);
const headerValue = v.pipe(anyText, v.regex(/^[\t -~\xa0-\xff]*$/, 'must be one line of Latin-1 text'));

export const gridSchema = object({
  url: key(url(), 'The address of the Grid. It may hold credentials.'),
  username: key(text, 'For basic authentication.'),
  password: key(anyText, 'For basic authentication.'),
  headers: key(record(headerValue, headerName), 'Sent with every request. The values are treated as secrets.'),
  proxy: key(url(), 'The HTTP proxy through which the Grid is reached.'),
  queueTimeout: key(milliseconds(1), 'How long to wait for a free slot, in milliseconds. Default: 300000.'),
  autoStart: key(boolean, 'Start a Selenium server on this machine for the run. Default: false.'),
  jar: key(text, 'The Selenium server jar, for "autoStart".'),
  port: key(port, 'The port, for "autoStart".'),
  slots: key(integer(1), 'How many browsers the Grid runs at once.'),
  scales: key(boolean, 'The Grid adds nodes on demand, so a run does not check what it offers. Default: false.'),
  sessionPerTest: key(boolean, 'Start a session for each test, named after it. Slower. Default: false.'),
  maxSessionAge: key(
    milliseconds(1),
    "How long the Grid lets a session live, in milliseconds. Default: a known cloud's limit, or none.",
  ),
  capabilities: key(capabilities, "Added to every session on this Grid. The browser's own capabilities win."),
});
