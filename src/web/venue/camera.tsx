import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { scanPicture } from "./read-input.js";

const PAUSE_MILLISECONDS = 120;
const SIZES_A_FRAME = 2;
/** A card's code is about a hundred modules wide, and each needs a few pixels. */
const WANTED: MediaStreamConstraints = {
  video: { facingMode: "environment", width: { ideal: 1280 }, height: { ideal: 1280 } },
};

interface Props {
  onCode(text: string): void;
  onFailure(message: string): void;
}

/** Shows the camera, and reports each new code in view. The camera is on only while it is shown. */
export function Camera(props: Props): JSX.Element {
  const video = useRef<HTMLVideoElement>(null);
  const latest = useRef(props);
  latest.current = props;

  useEffect(() => {
    let stream: MediaStream | undefined;
    let watching = true;
    const release = (): void => stream?.getTracks().forEach((track) => track.stop());
    async function watch(view: HTMLVideoElement): Promise<void> {
      view.srcObject = stream = await navigator.mediaDevices.getUserMedia(WANTED);
      await view.play();
      for (let last: string | undefined; watching;) {
        const size = { width: view.videoWidth, height: view.videoHeight };
        const text = scanPicture(view, size, SIZES_A_FRAME);
        if (text !== undefined && text !== last) latest.current.onCode((last = text));
        await new Promise((resolve) => setTimeout(resolve, PAUSE_MILLISECONDS));
      }
    }
    const fail = (): void => {
      const advice = "Allow this page to use it, or choose a picture.";
      if (watching) latest.current.onFailure(`The camera cannot be used. ${advice}`);
    };
    if (video.current) void watch(video.current).catch(fail).finally(release);
    return () => {
      watching = false;
      release();
    };
  }, []);

  return <video ref={video} class="camera" muted playsInline aria-label="What the camera sees" />;
}
