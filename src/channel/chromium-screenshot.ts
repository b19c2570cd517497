import type { Box, ScreenshotArea } from './channel.js';

export async function captureWithDevTools(
  send: (method: string, params: object) => Promise<unknown>,
  area: ScreenshotArea,
): Promise<Buffer> {
  const box =
    area.of === 'element'
      ? area.box
      : area.of === 'page'
        ? ((await send('Page.getLayoutMetrics', {})) as { cssContentSize: Box }).cssContentSize
        : undefined;
  const clip = box && { clip: { ...box, scale: 1 }, captureBeyondViewport: true };
  const { data } = (await send('Page.captureScreenshot', { format: 'png', ...clip })) as { data: string };
  return Buffer.from(data, 'base64');
}
