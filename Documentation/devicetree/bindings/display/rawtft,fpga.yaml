# SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/rawtft,fpga.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: rawtft word player, an FPGA core that drives bare TFT glass

maintainers:
  - Rawtft maintainers <maintainers@users.noreply.rawtft.example>

description:
  The core reads a waveform from memory and plays it on the pins of the glass
  described in rawtft,glass.yaml. Its version is in a register.

properties:
  compatible:
    const: rawtft,fpga

  reg:
    maxItems: 1

  interrupts:
    description: Level triggered, active high.
    maxItems: 1

  clocks:
    minItems: 1
    items:
      - description:
          One cycle a word. This is the glass's pixel clock for chips with three
          lanes, and half of it for chips with six.
      - description: The clock of both AXI ports.

  clock-names:
    minItems: 1
    items:
      - const: word
      - const: axi

  dma-coherent: true

  port:
    $ref: /schemas/graph.yaml#/properties/port
    description: Leads to the glass.

required:
  - compatible
  - reg
  - interrupts
  - clocks
  - clock-names
  - port

additionalProperties: false

examples:
  - |
    #include <dt-bindings/display/rawtft.h>
    #include <dt-bindings/interrupt-controller/arm-gic.h>

    display-controller@43c00000 {
        compatible = "rawtft,fpga";
        reg = <0x43c00000 RAWTFT_FPGA_WINDOW_SIZE>;
        interrupts = <GIC_SPI 29 IRQ_TYPE_LEVEL_HIGH>;
        clocks = <&clkc 16>, <&clkc 15>;
        clock-names = "word", "axi";

        port {
            endpoint {
                remote-endpoint = <&glass_in>;
            };
        };
    };
