<?xml version="1.0" encoding="UTF-8"?>
<grammar version="1" sentences="42" words="273">
  <settings granularity="coarse" tagset="historical" revision="2" keep="" drop-empty="false" types="valency government agreement coindex" min-support="1" min-confidence="0.9" min-rule-count="1"/>
  <head category="CP" side="left" values="IP"/>
  <head category="CP" side="left" values="CP"/>
  <head category="CP" side="left" values="C"/>
  <head category="IP" side="left" values="VB VBN VAN VAG VBG VBI VBP VBD VBPI VBPS VBDI VBDS"/>
  <head category="IP" side="left" values="DO DON DAN DAG DOI DOP DOD DOPI DOPS DODI DODS"/>
  <head category="IP" side="left" values="RD RDN RAN RDI RDPI RDPS RDDI RDDS"/>
  <head category="IP" side="left" values="BE BEN BAG BEI BEP BED BEPI BEPS BEDI BEDS"/>
  <head category="IP" side="left" values="HV HVN HAN HAG HVI HVP HVD HVPI HVPS HVDI HVDS"/>
  <head category="IP" side="left" values="MD MDN MDP MDD MDPI MDPS MDDI MDDS"/>
  <head category="IP" side="left" values="VP"/>
  <head category="IP" side="left" values="IP"/>
  <head category="IP" side="left" values="ADJP"/>
  <head category="IP" side="left" values="NP"/>
  <head category="NP" side="left" values="N NS"/>
  <head category="NP" side="left" values="NPR NPRS NR"/>
  <head category="NP" side="left" values="N$ NS$ NPR$ NPRS$"/>
  <head category="NP" side="left" values="PRO MAN ES EX"/>
  <head category="NP" side="left" values="NX"/>
  <head category="NP" side="left" values="NP"/>
  <head category="NP" side="right" values="ADJ ADJR ADJS ONE ONES OTHER OTHERS SUCH VAN VAG"/>
  <head category="NP" side="right" values="NUM NUMP Q QR QS QP"/>
  <head category="NP" side="right" values="D PRO$"/>
  <head category="NP" side="right" values="ADJP"/>
  <head category="NP" side="right" values="FW"/>
  <head category="NP" side="right" values="CP"/>
  <head category="PP" side="left" values="P"/>
  <head category="PP" side="left" values="PP"/>
  <head category="PP" side="left" values="ADV+P RP"/>
  <head category="PP" side="left" values="NP"/>
  <root category="IP" count="42"/>
  <tag category="ADJ" count="42"/>
  <tag category="C" count="21"/>
  <tag category="N" count="63"/>
  <tag category="NP" count="21"/>
  <tag category="P" count="42"/>
  <tag category="PRO" count="42"/>
  <tag category="VBDI" count="63"/>
  <tag category="WNP" count="21"/>
  <category name="CP" phrases="21">
    <production children="WNP C IP" count="21" probability="1"/>
  </category>
  <category name="IP" phrases="63">
    <property type="valency" a="sjá" b="NP-OB1" values="requires" support="21" exceptions="0" confidence="1" weight="0.333333" strong="true"/>
    <property type="government" a="(any)" b="NP-SBJ" values="case=nom" support="42" exceptions="0" confidence="1" weight="0.666667" strong="true"/>
    <property type="coindex" a="*T*" b="NP" values="WNP always-indexed" support="21" exceptions="1" confidence="0.952381" weight="0.302343" strong="true"/>
    <production children="NP VBDI" count="21" probability="0.333333"/>
    <production children="NP VBDI NP PP" count="21" probability="0.333333"/>
    <production children="NP VBDI PP" count="21" probability="0.333333"/>
  </category>
  <category name="NP" phrases="105">
    <property type="valency" a="hann" b="ADJ" values="excludes" support="42" exceptions="0" confidence="1" weight="0.4" strong="true"/>
    <property type="agreement" a="ADJ" b="N" values="case" support="42" exceptions="1" confidence="0.97619" weight="0.381179" strong="true"/>
    <production children="ADJ N" count="42" probability="0.4"/>
    <production children="PRO" count="42" probability="0.4"/>
    <production children="N CP" count="21" probability="0.2"/>
  </category>
  <category name="PP" phrases="42">
    <property type="government" a="frá" b="NP" values="case=dat" support="21" exceptions="0" confidence="1" weight="0.5" strong="true"/>
    <property type="government" a="til" b="NP" values="case=gen" support="21" exceptions="1" confidence="0.952381" weight="0.453515" strong="true"/>
    <production children="P NP" count="42" probability="1"/>
  </category>
</grammar>
