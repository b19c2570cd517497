// Work other than specs, from a job or from the command line.

export interface CrawlOptions {
  url?: string;
  out?: string;
  maxPages?: number;
  maxDepth?: number;
  rate?: number;
  workers?: number;
  include?: string[];
  exclude?: string[];
  ignoreRobots?: boolean;
  script?: string;
  state?: string;
  fullPage?: boolean;
  compare?: string;
}

export interface ShotOptions {
  url?: string;
  out?: string;
  device?: string[];
  size?: string;
  scale?: number;
  fullPage?: boolean;
  element?: string;
  quality?: number;
  state?: string;
}

export interface ImagesOptions {
  slice?: string;
  border?: string;
  prefix?: string;
  combine?: string[];
  layout?: 'horizontal' | 'vertical';
  out?: string;
}

export interface Tasks {
  crawl?: CrawlOptions;
  shot?: ShotOptions;
  images?: ImagesOptions;
}

/** A job's task runs as a test, and this stands for that test's file. */
export const TASK_FILE = 'job:';
