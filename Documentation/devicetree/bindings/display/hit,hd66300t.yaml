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

select:
  properties:
    compatible:
      contains:
        const: hit,hd66300t
  required:
    - compatible

properties:
  compatible:
    oneOf:
      - const: hit,hd66300t
      - items:
          - {}  # The name of the glass
          - const: hit,hd66300t

  panel-timing:
    type: object
    additionalProperties: true
    properties:
      hactive:
        enum: [120, 240, 360, 480, 600, 720]
      vactive:
        enum: [240, 480]

  rawtft,resolution:
    description: Width in dots, and height.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    items:
      - enum: [120, 240, 360, 480, 600, 720]
      - enum: [240, 480]

  vcc-supply:
    description:
      Logic supply of the column and gate drivers, 4.5 to 5.5 V. It must tell
      its voltage.

  vbb-supply:
    description:
      The negative supply, by its magnitude, 16 to 20 V below VCC. It must tell
      its voltage.

  vlc-supply:
    description:
      The LCD drive supply, 4.5 to 5.5 V and at most 0.3 V above VCC. If absent,
      it is VCC.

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

  rawtft,sequence-offset:
    description:
      Sweeps by which the chips begin their colour sequence earlier than with
      the sweep that follows the OE edge at which it is determined.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 1]
    default: 0

  rawtft,video-microvolt:
    description:
      The signed video voltages, within VBB + 1.5 V to VCC - 3.5 V.
    items:
      - description: At code 0, the lower.
      - description: At code 255.

  rawtft,vcom-microvolt:
    description: The common electrode's signed voltage, as measured.
    maxItems: 1

  rawtft,latch-width-ns:
    description: Width of OE.
    minimum: 3000
    maximum: 15000
    default: 7000

required:
  - compatible
  - vbb-supply
  - vcc-supply

allOf:
  - $ref: rawtft,glass-common.yaml#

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

unevaluatedProperties: false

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
