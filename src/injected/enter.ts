// Imported first, so that the other modules and their libraries initialise with working built-ins.
import { enterNatives, setSharedWithPage } from './natives';

declare const sharedWithPage: boolean;

setSharedWithPage(sharedWithPage);
if (sharedWithPage) enterNatives();
