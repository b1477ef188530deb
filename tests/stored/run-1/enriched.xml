<?xml version="1.0" encoding="UTF-8"?>
<treebank version="1" verdicts="by-rule">
<grammar version="1" sentences="3" words="5">
  <settings granularity="coarse" tagset="penn" keep="" drop-empty="false" types="constituency obligation uniqueness requirement linearity adjacency exclusion head dependency" min-support="1" min-confidence="0.6" min-rule-count="1"/>
  <head category="NP" side="right" values="NN NNS NNP NNPS POS"/>
  <head category="NP" side="right" values="NML NX"/>
  <head category="NP" side="right" values="JJR"/>
  <head category="NP" side="left" values="NP"/>
  <head category="NP" side="right" values="$ ADJP"/>
  <head category="NP" side="right" values="CD"/>
  <head category="NP" side="right" values="JJ JJS RB QP"/>
  <head category="NP" side="right" values="PRP EX DT FW SYM VBG"/>
  <head category="NP" side="right" values="-NONE-"/>
  <head category="S" side="left" values="VP"/>
  <head category="S" side="left" values="S"/>
  <head category="S" side="left" values="SBAR"/>
  <head category="S" side="left" values="ADJP"/>
  <head category="S" side="left" values="UCP"/>
  <head category="S" side="left" values="NP"/>
  <head category="VP" side="left" values="TO"/>
  <head category="VP" side="left" values="VBD VBN MD VBZ VB VBG VBP"/>
  <head category="VP" side="left" values="VP"/>
  <head category="VP" side="left" values="ADJP"/>
  <head category="VP" side="left" values="NN NNS"/>
  <head category="VP" side="left" values="NP"/>
  <category name="NP" phrases="3">
    <property id="p1" type="constituency" values="-NONE- NN" support="3" exceptions="0" confidence="1" weight="1"/>
    <property id="p2" type="obligation" a="NN" support="3" exceptions="1" confidence="0.666667" weight="0.444444"/>
    <property id="p3" type="uniqueness" a="-NONE-" support="1" exceptions="0" confidence="1" weight="0.333333"/>
    <property id="p4" type="uniqueness" a="NN" support="2" exceptions="0" confidence="1" weight="0.666667"/>
    <property id="p5" type="exclusion" a="-NONE-" b="NN" support="1" exceptions="0" confidence="1" weight="0.333333"/>
    <property id="p6" type="head" values="NN" support="3" exceptions="1" confidence="0.666667" weight="0.444444"/>
  </category>
  <category name="S" phrases="3">
    <property id="p7" type="constituency" values="NP VP" support="3" exceptions="0" confidence="1" weight="1"/>
    <property id="p8" type="obligation" a="NP" support="3" exceptions="0" confidence="1" weight="1"/>
    <property id="p9" type="obligation" a="VP" support="3" exceptions="0" confidence="1" weight="1"/>
    <property id="p10" type="uniqueness" a="NP" support="3" exceptions="0" confidence="1" weight="1"/>
    <property id="p11" type="uniqueness" a="VP" support="3" exceptions="0" confidence="1" weight="1"/>
    <property id="p12" type="requirement" a="NP" b="VP" support="3" exceptions="0" confidence="1" weight="1"/>
    <property id="p13" type="requirement" a="VP" b="NP" support="3" exceptions="0" confidence="1" weight="1"/>
    <property id="p14" type="linearity" a="NP" b="VP" support="3" exceptions="1" confidence="0.666667" weight="0.444444"/>
    <property id="p15" type="adjacency" a="NP" b="VP" support="3" exceptions="0" confidence="1" weight="1"/>
    <property id="p16" type="head" values="VP" support="3" exceptions="0" confidence="1" weight="1"/>
    <property id="p17" type="dependency" a="NP" b="VP" support="3" exceptions="0" confidence="1" weight="1"/>
  </category>
  <category name="VP" phrases="3">
    <property id="p18" type="constituency" values="VB VBZ" support="3" exceptions="0" confidence="1" weight="1"/>
    <property id="p19" type="obligation" a="VBZ" support="3" exceptions="1" confidence="0.666667" weight="0.444444"/>
    <property id="p20" type="uniqueness" a="VB" support="1" exceptions="0" confidence="1" weight="0.333333"/>
    <property id="p21" type="uniqueness" a="VBZ" support="2" exceptions="0" confidence="1" weight="0.666667"/>
    <property id="p22" type="exclusion" a="VB" b="VBZ" support="1" exceptions="0" confidence="1" weight="0.333333"/>
    <property id="p23" type="head" values="VBZ" support="3" exceptions="1" confidence="0.666667" weight="0.444444"/>
  </category>
</grammar>
<rule id="r1" category="NP" children="NN" status="satisfied" satisfied="p1 p2 p4 p6" implied="1" satisfaction="1" completeness="0.833333" quality="1"/>
<rule id="r2" category="S" children="NP VP" status="satisfied" satisfied="p7 p8 p9 p10 p11 p12 p13 p14 p15 p16 p17" satisfaction="1" completeness="1" quality="1"/>
<rule id="r3" category="VP" children="VBZ" status="satisfied" satisfied="p18 p19 p21 p23" implied="1" satisfaction="1" completeness="0.833333" quality="1"/>
<rule id="r4" category="NP" children="-NONE-" status="violated" satisfied="p1 p3" violated="p2 p6" implied="1" satisfaction="0.6" completeness="0.833333" quality="0.304348"/>
<rule id="r5" category="S" children="VP NP" status="violated" satisfied="p7 p8 p9 p10 p11 p12 p13 p15 p16 p17" violated="p14" satisfaction="0.909091" completeness="1" quality="0.914894"/>
<rule id="r6" category="VP" children="VB" status="violated" satisfied="p18 p20" violated="p19 p23" implied="1" satisfaction="0.6" completeness="0.833333" quality="0.304348"/>
<sentence file="tiny.mrg" n="1" line="1" satisfied="17" violated="4" satisfaction="0.809524" completeness="0.888889" quality="0.536232"><wrapper label=""><phrase n="1" label="S" category="S" rule="r2"><phrase n="2" label="NP-SBJ-1" category="NP" rule="r4" violates="oblig(NN); head(NN)"><word label="-NONE-" category="-NONE-">*</word></phrase><phrase n="3" label="VP" category="VP" rule="r6" violates="oblig(VBZ); head(VBZ)"><word label="VB" category="VB">go</word></phrase></phrase><note label="ID">a.1</note></wrapper></sentence>
<sentence file="tiny.mrg" n="2" line="2" satisfied="21" violated="0" satisfaction="1" completeness="0.888889" quality="1"><phrase n="1" label="S" category="S" rule="r2"><phrase n="2" label="NP" category="NP" rule="r1"><word label="NN" category="NN">tea</word></phrase><phrase n="3" label="VP" category="VP" rule="r3"><word label="VBZ" category="VBZ">is</word></phrase></phrase></sentence>
<sentence file="tiny.mrg" n="3" line="3" satisfied="20" violated="1" satisfaction="0.952381" completeness="0.888889" quality="0.971631"><phrase n="1" label="S" category="S" rule="r5" violates="NP ≺ VP"><phrase n="2" label="VP" category="VP" rule="r3"><word label="VBZ" category="VBZ">is</word></phrase><phrase n="3" label="NP" category="NP" rule="r1"><word label="NN" category="NN">tea</word></phrase></phrase></sentence>
</treebank>
