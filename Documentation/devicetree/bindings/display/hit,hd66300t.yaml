# SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/hit,hd66300t.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Bare TFT glass with Hitachi HD66300T analog drivers

maintainers:
  - Rawtft maintainers <maintainers@users.noreply.rawtft.example>

description: |
  Television glass whose column drivers sample analog video from
  external DACs. It has a gate driver, and no timing controller. Left, right,
  top and bottom are as seen from the front.

  A pixel of panel-timing is one dot, and a line is one period of OE. htotal is
  a multiple of 3, or of 6 if the glass is interleaved. With 480 rows the chips
  run at double rate, and vtotal is even.

properties:
  compatible:
    const: hit,hd66300t

  backlight: true
  height-mm: true
  label: true
  port: true
  rotation: true
  width-mm: true

  panel-timing:
    type: object
    additionalProperties: true
    properties:
      hactive:
        enum: [120, 240, 360, 480, 600, 720]
      vactive:
        enum: [240, 480]

  rawtft,resolution:
    description:
      Width and height in pixels, for glass that asks for no particular timing.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    items:
      - enum: [120, 240, 360, 480, 600, 720]
      - enum: [240, 480]

  rawtft,refresh-hz:
    description: The frame rate that the glass is made for.
    minimum: 1
    maximum: 240
    default: 60

  vcc-supply:
    description:
      Logic supply of the column and gate drivers, 4.5 to 5.5 V. It must tell
      its voltage.

  vbb-supply:
    description:
      The negative supply, by its magnitude, 16 to 20 V below VCC. It must tell
      its voltage.

  vlc-supply:
    description: The LCD drive supply, 4.5 to 5.5 V. If absent, it is VCC.

  vbo-supply:
    description:
      Bias of the sampling amplifiers, 2 to 4 V below VCC. If absent, it is made
      from VCC.

  vbsb-supply:
    description: Bias of the outputs while OE is high; otherwise as vbo-supply.

  vbsh-supply:
    description: Bias of the outputs while OE is low; otherwise as vbo-supply.

  video-supply:
    description: Switches the DACs' amplifiers. If absent, they follow VBB.

  vcom-supply:
    description:
      Switches the common electrode's driver, which gives 0 V when off. If
      absent, that follows VBB.

  vgl-supply:
    description:
      The gate driver's negative rail, by its magnitude. If absent, both gate
      rails follow VBB.

  vgh-supply:
    description: The gate driver's positive rail.

  shl-gpios:
    description: The SHL strap, if not hard-wired. It follows rawtft,shift-left.
    maxItems: 1

  ds-gpios:
    description: The D/S strap, if not hard-wired. It follows vactive.
    maxItems: 1

  lf-gpios:
    description: The L/F strap, if not hard-wired. It follows rawtft,field-inversion.
    maxItems: 1

  msf1-gpios:
    description: The MSF1 strap, if not hard-wired. It follows the filter.
    maxItems: 1

  msf2-gpios:
    description: The MSF2 strap, if not hard-wired. It follows the filter.
    maxItems: 1

  xao-gpios:
    description:
      The gate driver's input that turns all rows on, to drain the glass. It
      must be flagged GPIO_ACTIVE_LOW.
    maxItems: 1

  rawtft,filter-pattern:
    description:
      The colour filter. A mosaic is named for the way that a line of one colour
      runs. Odd rows of the triangular ones lie 1.5 dots (unicolor) or 0.5 dots
      (bicolor) to the right.
    $ref: /schemas/types.yaml#/definitions/string
    enum:
      - stripe
      - mosaic-down-right
      - mosaic-down-left
      - unicolor-triangular
      - bicolor-triangular
    default: stripe

  rawtft,stripe-order:
    description: The colours of the top row's first three dots.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [rgb, rbg, grb, gbr, brg, bgr]
    default: rgb

  rawtft,normally-black:
    description: A dot with no field is black, not white.
    type: boolean

  rawtft,interleaved:
    description: Chips on both sides of the glass drive alternate columns.
    type: boolean

  rawtft,interlaced:
    description:
      The second field pairs the rows differently. It needs 480 rows.
    type: boolean

  rawtft,field-inversion:
    description: L/F is low, and a whole field has one polarity.
    type: boolean

  rawtft,dac-count:
    description:
      Video DACs. With three, inverting amplifiers make each Vy the mirror of
      its Vx about VCOM.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [3, 6]
    default: 6

  rawtft,shift-left:
    description: SHL is high, and the start pulse enters at DR of the last chip.
    type: boolean

  rawtft,y1-right:
    description: Output D1 of the first chip is at the right end, not the left.
    type: boolean

  rawtft,gate-bottom-up:
    description: The gate driver's first row is the bottom one, not the top.
    type: boolean

  rawtft,video-microvolt:
    description:
      The signed video voltages, within VBB + 1.5 V to VCC - 3.5 V.
    items:
      - description: At code 0, the lower.
      - description: At code 255.

  rawtft,vcom-microvolt:
    description: The common electrode's signed voltage, midway between those.
    maxItems: 1

  rawtft,latch-width-ns:
    description: Width of OE.
    minimum: 3000
    maximum: 15000
    default: 7000

  rawtft,gate-clock-period-ns:
    description: The gate driver's least CPV period.
    minimum: 1
    maximum: 100000
    default: 5000

  rawtft,gate-clock-width-ns:
    description: The gate driver's least CPV high time and low time.
    minimum: 1
    maximum: 100000
    default: 2500

  rawtft,gate-setup-ns:
    description: The gate driver's STV set-up time and hold time.
    minimum: 1
    maximum: 100000
    default: 1000

  rawtft,gate-oe-width-ns:
    description: The gate driver's least GOE pulse.
    minimum: 1
    maximum: 100000
    default: 1000

  rawtft,gate-off-delay-ns:
    description: The time that a row takes to turn off.
    minimum: 1
    maximum: 100000
    default: 1200

  rawtft,discharge-time-ms:
    description: The time that the analog rails take to fall to 0 V once off.
    maximum: 1000
    default: 20

required:
  - compatible
  - port
  - vbb-supply
  - vcc-supply

oneOf:
  - required:
      - panel-timing
  - required:
      - rawtft,resolution

dependencies:
  rawtft,refresh-hz: ["rawtft,resolution"]
  vgh-supply: [vgl-supply]
  vgl-supply: [vgh-supply]

allOf:
  - $ref: panel/panel-common.yaml#

  - if:
      required:
        - rawtft,interleaved
    then:
      properties:
        panel-timing:
          properties:
            hactive:
              enum: [240, 480, 720]

  - if:
      required:
        - rawtft,interlaced
    then:
      properties:
        panel-timing:
          properties:
            vactive:
              const: 480

additionalProperties: false

examples:
  - |
    panel {
        compatible = "hit,hd66300t";
        vcc-supply = <&reg_5v>;
        vbb-supply = <&reg_minus_15v>;
        rawtft,filter-pattern = "unicolor-triangular";

        panel-timing {
            clock-frequency = <9620640>;
            hactive = <480>;
            hfront-porch = <28>;
            hsync-len = <45>;
            hback-porch = <59>;
            vactive = <240>;
            vfront-porch = <4>;
            vsync-len = <3>;
            vback-porch = <15>;
        };

        port {
            endpoint {
                remote-endpoint = <&controller_out>;
            };
        };
    };
