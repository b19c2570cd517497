// The options of crawl, shot and images, as flags and as keys of a job.
import * as v from 'valibot';
import { device } from './browser.js';
import * as is from './values.js';
import { key, list, object, text } from './values.js';

const size = is.compiling((value) => {
  if (!/^[1-9]\d{0,3}x[1-9]\d{0,3}$/.test(value)) throw new Error('must be a size such as 1280x720, up to 9999 a side');
});

const border = v.pipe(
  v.unknown(),
  v.transform((input) => (typeof input === 'number' || Array.isArray(input) ? String(input) : input)),
  is.compiling((value) => {
    if (!/^\d+((,\s*\d+){3})?$/.test(value))
      throw new Error('must be one number of pixels, or four: top,right,bottom,left');
  }),
);

const state = key(text, 'A file from saveState(), to be signed in with.');
const fullPage = key(is.boolean, 'The whole page, not just the viewport.');

export const crawlSchema = object({
  url: key(text, 'Where to start. Default: baseUrl.'),
  out: key(text, 'The folder for crawl.json, the sitemap and the gallery.'),
  maxPages: key(is.integer(1, 50_000), 'Default: 500.'),
  maxDepth: key(is.integer(0), 'How many links away from the start. Default: 50.'),
  rate: key(is.between(0.01, 1000), 'The most pages a second.'),
  workers: key(is.integer(1, 32), 'How many pages load at once. Default: 4.'),
  include: key(list(text), 'Only addresses that fit one of these, such as /docs/*.'),
  exclude: key(list(text), 'No address that fits one of these.'),
  ignoreRobots: key(is.boolean, 'Do not obey robots.txt.'),
  script: key(text, 'A module whose default export gets a browser first, as to sign in.'),
  state,
  fullPage,
  compare: key(text, 'The folder of an earlier crawl.'),
});

export const shotSchema = object({
  url: key(text, 'An address, or an HTML file. Default: baseUrl.'),
  out: key(text, 'A .png, .jpg or .webp file.'),
  device: key(list(device), 'Named viewports. Several also give a contact sheet.'),
  size: key(size, 'The viewport, as 1280x720.'),
  scale: key(is.ratio, 'Pixels of the image for each CSS pixel. Default: 1.'),
  fullPage,
  element: key(text, 'Only what this locator finds.'),
  quality: key(is.integer(1, 100), 'For JPEG and WebP. Default: 85.'),
  state,
});

export const imagesSchema = object({
  slice: key(text, 'An image to cut into nine parts.'),
  border: key(border, 'For slice: N, or top,right,bottom,left.'),
  prefix: key(text, "For slice: the start of each part's path."),
  combine: key(is.filledList(text), 'Images to join into one.'),
  layout: key(is.oneOf('layout', ['horizontal', 'vertical']), 'For combine. Default: horizontal.'),
  out: key(text, 'For combine: a .png, .jpg or .webp file.'),
});

export const tasks = {
  crawl: key(crawlSchema, 'Crawl a site, in place of running specs.'),
  shot: key(shotSchema, 'Take a screenshot, in place of running specs.'),
  images: key(imagesSchema, 'Slice or combine images, in place of running specs.'),
};

export const TASK_KEYS = Object.keys(tasks);
