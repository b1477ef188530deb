<?xml version="1.0" encoding="UTF-8"?>
<treebank version="1" verdicts="by-rule">
<grammar version="1" sentences="24" words="193">
  <settings granularity="coarse" tagset="dependencies" revision="3" keep="" drop-empty="false" types="linearity agreement" min-support="1" min-confidence="0.99" min-rule-count="1"/>
  <head category="ADJ" side="left" values="HEAD"/>
  <head category="ADP" side="left" values="HEAD"/>
  <head category="DET" side="left" values="HEAD"/>
  <head category="NOUN" side="left" values="HEAD"/>
  <head category="PUNCT" side="left" values="HEAD"/>
  <head category="VERB" side="left" values="HEAD"/>
  <category name="ADJ" phrases="40"/>
  <category name="ADP" phrases="3"/>
  <category name="DET" phrases="51"/>
  <category name="NOUN" phrases="51">
    <property id="p1" type="linearity" a="case" b="HEAD" support="3" exceptions="0" confidence="1" weight="0.0588235"/>
    <property id="p2" type="linearity" a="case" b="amod" support="3" exceptions="0" confidence="1" weight="0.0588235"/>
    <property id="p3" type="linearity" a="case" b="det" support="3" exceptions="0" confidence="1" weight="0.0588235"/>
    <property id="p4" type="linearity" a="det" b="HEAD" support="51" exceptions="0" confidence="1" weight="1" strong="true"/>
    <property id="p5" type="linearity" a="det" b="amod" support="38" exceptions="0" confidence="1" weight="0.745098" strong="true"/>
    <property id="p6" type="agreement" a="amod" b="NOUN" values="gender number" support="38" exceptions="0" confidence="1" weight="0.745098" strong="true"/>
    <property id="p7" type="agreement" a="det" b="NOUN" values="gender number" support="51" exceptions="0" confidence="1" weight="1" strong="true"/>
  </category>
  <category name="PUNCT" phrases="24"/>
  <category name="VERB" phrases="24">
    <property id="p8" type="linearity" a="HEAD" b="obj" support="24" exceptions="0" confidence="1" weight="1" strong="true"/>
    <property id="p9" type="linearity" a="HEAD" b="obl" support="3" exceptions="0" confidence="1" weight="0.125"/>
    <property id="p10" type="linearity" a="HEAD" b="punct" support="24" exceptions="0" confidence="1" weight="1" strong="true"/>
    <property id="p11" type="linearity" a="nsubj" b="HEAD" support="24" exceptions="0" confidence="1" weight="1" strong="true"/>
    <property id="p12" type="linearity" a="nsubj" b="obj" support="24" exceptions="0" confidence="1" weight="1" strong="true"/>
    <property id="p13" type="linearity" a="nsubj" b="obl" support="3" exceptions="0" confidence="1" weight="0.125"/>
    <property id="p14" type="linearity" a="nsubj" b="punct" support="24" exceptions="0" confidence="1" weight="1" strong="true"/>
    <property id="p15" type="linearity" a="obj" b="obl" support="3" exceptions="0" confidence="1" weight="0.125"/>
    <property id="p16" type="linearity" a="obj" b="punct" support="24" exceptions="0" confidence="1" weight="1" strong="true"/>
    <property id="p17" type="linearity" a="obl" b="punct" support="3" exceptions="0" confidence="1" weight="0.125"/>
    <property id="p18" type="agreement" a="nsubj" b="VERB" values="number" support="24" exceptions="0" confidence="1" weight="1" strong="true"/>
  </category>
</grammar>
<rule id="r1" category="DET" children="HEAD" status="satisfied"/>
<rule id="r2" category="ADJ" children="HEAD" status="satisfied"/>
<rule id="r3" category="NOUN" children="HEAD det" seen="1^NOUN[gender=masc;number=sg] 2:det[gender=masc;number=sg]" status="violated" satisfied="p7" violated="p4" satisfaction="0.5" completeness="0.285714" quality="0"/>
<rule id="r4" category="NOUN" children="det amod HEAD" seen="1:det[gender=fem;number=sg] 2:amod[gender=masc;number=sg] 3^NOUN[gender=fem;number=sg]" status="violated" satisfied="p4 p5 p7" violated="p6" satisfaction="0.75" completeness="0.571429" quality="0.573034"/>
<sentence file="tiny.conllu" n="1" line="1" satisfied="1" violated="1" satisfaction="0.5" completeness="0.285714" quality="0" id="a" dialect="dependencies"><token n="1" head="0" relation="root" form="chat" label="NOUN" category="NOUN" rule="r3" violates="det ≺ HEAD"></token><token n="2" head="1" relation="det" form="le" label="DET" category="DET" rule="r1"></token></sentence>
<sentence file="tiny.conllu" n="2" line="5" satisfied="3" violated="1" satisfaction="0.75" completeness="0.571429" quality="0.573034" id="b" dialect="dependencies"><token n="1" head="3" relation="det" form="la" label="DET" category="DET" rule="r1"></token><token n="2" head="3" relation="amod" form="petit" label="ADJ" category="ADJ" rule="r2"></token><token n="3" head="0" relation="root" form="fille" label="NOUN" category="NOUN" rule="r4" violates="amod ≈ NOUN [gender number]"></token></sentence>
</treebank>
