// Opens gpu.js on each kind of context, and says what the device behind it is.
import * as gpujs from 'gpu.js';
import type { DeviceInfo, Mode } from '../../src-core/run/sampling/backend';

const SOFTWARE = /swiftshader|llvmpipe|softpipe|lavapipe|software|basic render/i;
/** No array holds more than this, whatever the device allows: 64 MB. */
const MOST_VALUES = 2 ** 24;

export interface Context {
  readonly gpu: gpujs.GPU;
  readonly info: DeviceInfo;
  readonly mostValues: number;
  /** What has gone wrong on the device, if anything has. Neither interface throws when it does. */
  fault(): string | undefined;
}

/** What gpu.js shares among its WebGPU kernels. Its declarations leave this out. */
interface SharedWebGpu {
  readonly adapter: {
    readonly info: Partial<Record<'vendor' | 'architecture' | 'description', string>> & {
      readonly isFallbackAdapter?: boolean;
    };
  };
  readonly device: EventTarget & {
    readonly limits: Record<'maxStorageBufferBindingSize' | 'maxBufferSize', number>;
  };
  readonly isLost: boolean;
}

async function openWebGpu(): Promise<Context | undefined> {
  if (!(await gpujs.GPU.isWebGPUAvailable())) return undefined;
  const { WebGPUContext } = gpujs as unknown as {
    WebGPUContext: { acquire(): Promise<SharedWebGpu> };
  };
  const shared = await WebGPUContext.acquire();
  const { vendor, architecture, description, isFallbackAdapter } = shared.adapter.info;
  const { maxStorageBufferBindingSize, maxBufferSize } = shared.device.limits;
  const name =
    description || [vendor, architecture].filter(Boolean).join(' ') || 'an unnamed device';
  let hasErred = false;
  shared.device.addEventListener('uncapturederror', () => (hasErred = true));
  return {
    gpu: new gpujs.GPU({ mode: 'webgpu' }),
    info: { mode: 'webgpu', name, isSoftware: Boolean(isFallbackAdapter) || SOFTWARE.test(name) },
    mostValues: Math.min(MOST_VALUES, maxStorageBufferBindingSize / 4, maxBufferSize / 4),
    fault: () => faultOf(shared.isLost, hasErred),
  };
}

function openWebGl2(): Context | undefined {
  if (typeof OffscreenCanvas === 'undefined') return undefined;
  const context = new OffscreenCanvas(1, 1).getContext('webgl2', {
    antialias: false,
    depth: false,
    powerPreference: 'high-performance',
  });
  if (!context?.getExtension('EXT_color_buffer_float')) return undefined;
  const unmasked = context.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL;
  const name = String(context.getParameter(unmasked ?? context.RENDERER));
  const side: number = context.getParameter(context.MAX_TEXTURE_SIZE);
  // Asking for an error clears it.
  let hasErred = false;
  return {
    // gpu.js resizes its canvas at every change of shape. Nothing is drawn there, so it gets a dummy.
    gpu: new gpujs.GPU({ context, canvas: {} }),
    info: { mode: 'webgl2', name, isSoftware: SOFTWARE.test(name) },
    // Its textures are only roughly square.
    mostValues: Math.min(MOST_VALUES, side ** 2 / 2),
    fault: () =>
      faultOf(context.isContextLost(), (hasErred ||= context.getError() !== context.NO_ERROR)),
  };
}

function openWebAssembly(): Context {
  return {
    gpu: new gpujs.GPU({ mode: 'webasm' }),
    info: { mode: 'webasm', name: 'the processor', isSoftware: true },
    mostValues: MOST_VALUES,
    fault: () => undefined,
  };
}

function faultOf(isLost: boolean, hasErred: boolean): string | undefined {
  if (isLost) return 'the graphics context was lost';
  return hasErred ? 'the device reported an error, such as a lack of memory' : undefined;
}

/** A context, if this computer offers that mode. */
export async function openContext(mode: Mode): Promise<Context | undefined> {
  return { webgpu: openWebGpu, webgl2: openWebGl2, webasm: openWebAssembly }[mode]();
}
