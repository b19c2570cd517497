import './authoring/register.js';
import './pages/register.js';
import './rest/register.js';
import './selenese/register.js';
import './site/register.js';
import './visual/register.js';

export { browserOf } from './adapter/browser-of.js';
export type { PointerOptions } from './browser/actions/click.js';
export type { Clipboard } from './browser/actions/clipboard.js';
export type { Clock } from './browser/actions/clock.js';
export type { Commands } from './browser/actions/commands.js';
export type { Download } from './browser/actions/download.js';
export type { EmulateOptions } from './browser/actions/emulate.js';
export type { OpenOptions } from './browser/actions/navigation.js';
export type { ScreenshotOptions } from './browser/actions/screenshot.js';
export type { BrowserState } from './browser/actions/state-format.js';
export type { Browser } from './browser/browser.js';
export type { LocatorFilter } from './browser/context/filter.js';
export type { LocatorInput } from './browser/context/target.js';
export { defineExtension, type Extension } from './browser/extension.js';
export type { Locator } from './browser/locator.js';
export type { HeaderOptions } from './browser/network/headers.js';
export type { RoutedSocket, SocketHandler } from './browser/network/routed-socket.js';
export type { PageRequest, PageResponse, RouteAnswer, RouteHandler, UrlPattern } from './browser/network/routes.js';
export type { Scope } from './browser/scope.js';
export type { ActionOptions, WaitOptions } from './browser/waiting/wait.js';
export type { Cookie, Dialog } from './channel/channel.js';
export { eventually } from './expect/eventually.js';
export { expect } from './expect/expect.js';
export type { AssertionOptions, ElementAssertion, WindowAssertion } from './expect/types.js';
export type { ReportedTest, Reporter, RunContext, WorkerContext } from './extensions/run-parts.js';
export type { AssertionVerdict, LocatorStrategy, SessionFactory, SessionRequest } from './extensions/types.js';
export { type BeginOptions, launch, type LaunchedTest, type LaunchOptions, type Selenaut } from './launch/api.js';
export { consoleAppender, jsonLinesAppender } from './log/appenders.js';
export type { Appender, Log, LogEntry, LogLevel } from './log/logger.js';
export type { ComponentList } from './pages/component-list.js';
export { Component, type ComponentClass } from './pages/component.js';
export { Form } from './pages/form/form.js';
export type { FieldMapping, FormFields, FormValues, FormWidget } from './pages/form/types.js';
export { Page, type PageClass } from './pages/page.js';
export { Table, type TableRow } from './pages/table.js';
export { ResourceError } from './rest/errors.js';
export { Resource } from './rest/resource.js';
export type { ResourceStore } from './rest/store.js';
export type {
  ActionDescription,
  CallOptions,
  Polling,
  ResourceAction,
  ResourceCall,
  ResourceDescription,
  ResourceEvent,
  ResourceOptions,
  ResourceParams,
  ResourceRequest,
  ResourceResponse,
} from './rest/types.js';
export { ContextSpecification } from './runner/context-specification.js';
export { rowsFrom, type RowsOptions } from './runner/data/rows-from.js';
export { test } from './runner/decorator.js';
export type { TestOptions } from './runner/options.js';
export { TestCase } from './runner/test-case.js';
export type { Config, TestContext } from './runner/test-context.js';
export type { Selenium } from './selenese/api.js';
export type { AccessibleOptions, MatchScreenshotOptions } from './visual/api.js';
export type { Preview, PreviewOptions } from './site/preview.js';
