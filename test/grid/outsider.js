// Another client of the Grid, which speaks to it without Selenaut.
import { expect } from 'chai';
import { loadPlan } from '../../src/config/load.js';
import { capabilitiesFor } from '../../src/session/capabilities.js';
import { makeProject } from '../support/project.js';

/** Gives the session's id. */
export async function takeSlot({ url }) {
  const { chrome } = loadPlan({}, makeProject()).variants[0].settings.browsers;
  const response = await fetch(`${url}/session`, {
    method: 'POST',
    headers: { 'content-type': 'application/json; charset=utf-8' },
    body: JSON.stringify({ capabilities: { alwaysMatch: capabilitiesFor(chrome, {}) } }),
  });
  const { value } = await response.json();
  expect(value.sessionId, value.message).to.be.a('string');
  return value.sessionId;
}

export async function endSession({ url }, id) {
  await (await fetch(`${url}/session/${id}`, { method: 'DELETE' })).text();
}

export async function queueLength({ url }) {
  return (await (await fetch(`${url}/se/grid/newsessionqueue/queue`)).json()).value.length;
}
