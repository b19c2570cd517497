import { startShop } from './shop.js';

function wholeNumber(name, fallback, largest) {
  const text = process.env[name] || String(fallback);
  if (/^\d+$/.test(text) && Number(text) <= largest) return Number(text);
  throw new Error(`${name} must be a whole number from 0 to ${largest}, not "${text}".`);
}

try {
  const shop = await startShop({
    port: wholeNumber('PORT', 3000, 65535),
    apiDelay: wholeNumber('API_DELAY', 25, 60000),
  });
  console.log(`The demo shop is at ${shop.url}. Sign in as ada or grace.`);
} catch (error) {
  const busy = `Port ${error.port} is in use. Stop the program that holds it, or set PORT to another port.`;
  console.error(`The demo shop cannot start. ${error.code === 'EADDRINUSE' ? busy : error.message}`);
  process.exitCode = 1;
}
